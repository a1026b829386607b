package rubato.ros.client.rcl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import rubato.ros.client.port.PortException;
import rubato.ros.msg.Std;

class CodecTest {
  private static final List<Field> FIELDS =
      Field.parse(
          "7 flag 6 0 stamp 18 0 2 sec 13 0 nanosec 12 0 frame_id 16 0 unused 2 3 data 9 -1 stamps"
              + " 18 -1 2 sec 13 0 nanosec 12 0 last_value 1 0");

  private record Sample(
      boolean flag,
      Std.Time stamp,
      String frameId,
      byte[] data,
      List<Std.Time> stamps,
      double lastValue,
      String absent) {}

  private static final Sample SAMPLE =
      new Sample(
          true,
          new Std.Time(-2, 3),
          "é",
          new byte[] {-1},
          List.of(new Std.Time(4, 4_000_000_000L)),
          0.5,
          "");
  private static final String WIRE =
      "00010000"
          + "01000000"
          + "feffffff03000000"
          + "03000000c3a90000"
          + "00000000"
          + "00".repeat(24)
          + "01000000ff000000"
          + "01000000"
          + "0400000000286bee"
          + "0000003f";

  private final Codec<Sample> codec = new Codec<>(FIELDS, Sample.class);

  @Test
  void writesAlignedCdrWithZerosForWhatTheRecordLacks() {
    assertThat(HexFormat.of().formatHex(codec.encode(SAMPLE))).isEqualTo(WIRE);
  }

  @Test
  void readsItBack() {
    assertThat(codec.decode(HexFormat.of().parseHex(WIRE), 0))
        .usingRecursiveComparison()
        .isEqualTo(SAMPLE);
  }

  @Test
  void readsBigEndianToo() {
    assertThat(
            new Codec<>(FIELDS.get(1).members(), Std.Time.class)
                .decode(HexFormat.of().parseHex("000000000000000100000002"), 0))
        .isEqualTo(new Std.Time(1, 2));
  }

  @Property(seed = "3", tries = 20_000)
  void damagedBytesAreReadOrRefusedAndNothingWorse(@ForAll long seed) {
    var random = new Random(seed);
    byte[] bytes =
        Arrays.copyOf(
            HexFormat.of().parseHex(WIRE),
            random.nextBoolean() ? WIRE.length() / 2 : 1 + random.nextInt(100));
    IntStream.range(0, random.nextInt(4))
        .forEach(unused -> bytes[random.nextInt(bytes.length)] = (byte) random.nextInt());

    Throwable thrown = catchThrowable(() -> codec.decode(bytes, 0));

    assertThat(thrown == null || thrown instanceof PortException).as("%s", thrown).isTrue();
  }
}
