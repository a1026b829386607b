package rubato.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import rubato.format.FleetFile;

class DrivingBenchmarkTest {
  @ParameterizedTest
  @EnumSource(GeneratedWarehouse.Kind.class)
  @Tag("long")
  void aPlanInWhichRobotsWaitIsDrivenAsPlanned(GeneratedWarehouse.Kind kind, @TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"), GeneratedWarehouse.fleetFile(kind, 30, 15, 77));

    double[] ratios = new DrivingBenchmark(FleetFile.read(file)).drivenOverPlanned(77);

    assertThat(Arrays.stream(ratios)).isNotEmpty().allMatch(ratio -> ratio > 0.9 && ratio < 1.15);
  }
}
