package rubato.bench;

import com.carrotsearch.hppc.BitMixer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import rubato.format.map.MovingAi;
import rubato.model.BadInputException;
import rubato.model.Problem;
import rubato.model.Roadmap;

/**
 * MovingAI maps and scenarios, lying in a folder or one level below it, with or without files of
 * durations.
 */
public final class DataFolder {
  private final Path folder;
  private final long seed;
  private final Map<String, Path> files = new HashMap<>();
  private final Map<String, Roadmap> roadmaps = new ConcurrentHashMap<>();

  /** Durations for which there is no file are drawn from the seed. */
  public DataFolder(Path folder, long seed) {
    this.folder = folder;
    this.seed = seed;
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": there is no such folder");
    }
    try (Stream<Path> all = Files.walk(folder, 2, FileVisitOption.FOLLOW_LINKS)) {
      all.filter(Files::isRegularFile)
          .sorted()
          .forEach(
              file ->
                  files.putIfAbsent(file.getFileName().toString().toLowerCase(Locale.ROOT), file));
    } catch (IOException | UncheckedIOException failure) {
      throw new BadInputException(folder + ": cannot list it: " + failure.getMessage(), failure);
    }
  }

  Path mapFile(Instance instance) {
    return require(instance.map() + ".map");
  }

  Path scenarioFile(Instance instance) {
    return require(instance.map() + "-random-" + instance.scenario() + ".scen");
  }

  List<Double> durations(Instance instance) {
    Path file = files.get("k" + instance.k() + "-" + instance.scenario() + ".txt");
    if (file != null) {
      return MovingAi.readDurations(file, instance.agents());
    }
    var random =
        new SplittableRandom(
            BitMixer.mix64(BitMixer.mix64(seed) + instance.k()) + instance.scenario());
    return random
        .ints(instance.agents(), 1, instance.k() + 1)
        .mapToObj(seconds -> (double) seconds)
        .toList();
  }

  Problem problem(Instance instance) {
    Roadmap roadmap =
        roadmaps.computeIfAbsent(
            instance.map(), unused -> Roadmap.of(MovingAi.readMap(mapFile(instance), 1)));
    return MovingAi.readScenario(scenarioFile(instance), roadmap, durations(instance)).problem();
  }

  private Path require(String name) {
    Path file = files.get(name.toLowerCase(Locale.ROOT));
    if (file == null) {
      throw new BadInputException(
          folder + ": there is no " + name + " in it or in a folder just below it");
    }
    return file;
  }
}
