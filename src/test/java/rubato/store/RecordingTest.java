package rubato.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.model.Micros;

class RecordingTest {
  private static final long MINUTE = Micros.of(60);
  private static final long HOUR = 60 * MINUTE;

  @Test
  void aTimeGetsItsClipOrElseTheNextAndOldOnesGo() {
    try (var recording = new Recording(Optional.empty(), 1)) {
      recording.add(new Recording.Clip(10, 20, "first"));
      recording.add(new Recording.Clip(50, 60, "second"));

      assertThat(LongStream.of(0, 15, 20, 55, 60))
          .map(time -> recording.clipAt(time).map(Recording.Clip::json).orElse("none"))
          .containsExactly("first", "first", "second", "second", "none");
      recording.add(new Recording.Clip(6 * HOUR + 30, 7 * HOUR, "third"));
      assertThat(recording.beginning()).isEqualTo(50);
    }
  }

  @Test
  void totalsAreKeptByTheMinuteAndAfterADayByTheHour(@TempDir Path folder) {
    try (var recording = new Recording(Optional.of(folder), 2)) {
      for (long time = 0; time <= 60 * HOUR; time += 20 * MINUTE) {
        recording.add(new Recording.Totals(time, "{}"));
      }

      assertThat(LongStream.of(0, 20 * HOUR + 50 * MINUTE, 50 * HOUR + 50 * MINUTE))
          .map(time -> recording.totalsAt(time).orElseThrow().time())
          .containsExactly(12 * HOUR, 20 * HOUR, 50 * HOUR + 40 * MINUTE);
    }
  }

  @Test
  void aDamagedFileIsNamedAndLeftUntilItIsDeleted(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("recording.db"), "no database".repeat(50));
    try (var recording = new Recording(Optional.of(folder), 2)) {
      assertThatThrownBy(recording::beginning).hasMessageContaining(file + " cannot be used");
      assertThat(file).content().startsWith("no database");

      Files.delete(file);

      assertThat(recording.beginning()).isZero();
    }
  }
}
