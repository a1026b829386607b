package rubato.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.FloorFile;
import rubato.format.GoalFile;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;
import rubato.model.work.Snapshot;
import rubato.model.work.Work;
import rubato.site.SiteState;
import rubato.site.Store;

/** A goal file and a floor file, which a database takes over. */
record StateFiles(Optional<Path> goals, Path floor) {
  private static final String IMPORTED = ".imported";

  private List<Path> present() {
    return Stream.concat(goals.stream(), Stream.of(floor))
        .filter(file -> !Locations.isVacant(file))
        .toList();
  }

  boolean exist() {
    return !present().isEmpty();
  }

  /** Renames them, so that no job of theirs runs twice. */
  void retire() throws IOException {
    for (Path file : present()) {
      Path real = Locations.target(file);
      OutputFile.rename(real, real.resolveSibling(real.getFileName() + IMPORTED));
    }
  }

  SiteState read() {
    FloorFile file = FloorFile.read(floor);
    return new SiteState(
        new Snapshot(goals.map(GoalFile::readWork).orElse(Work.NONE), file.state()),
        file.added(),
        file.paused());
  }

  /**
   * Saves what the files hold. The process may be killed anywhere: until a site has run on it, the
   * store is given what files are left.
   */
  void copyInto(Store store, Consumer<String> warnings) {
    List<Path> files = present();

    SiteState held = read();
    Store.Found found = store.read();
    if (found.lastEvent() > 0) {
      throw new BadInputException(
          files.get(0)
              + " and "
              + store.where()
              + " are two states of one site; delete the one that is out of date");
    }
    // The goal file is renamed first, so only its part can be missing from a second try.
    Work work =
        goals.filter(files::contains).isPresent()
            ? held.snapshot().work()
            : found.state().snapshot().work();
    try {
      store.save(
          new Store.Batch(
              new SiteState(
                  new Snapshot(work, held.snapshot().floor()), held.added(), held.paused()),
              List.of(),
              0,
              0));
      files.forEach(
          file ->
              warnings.accept(
                  file
                      + " is taken over into "
                      + store.where()
                      + ", and will be renamed to end in "
                      + IMPORTED));
    } catch (IOException failure) {
      throw new BadInputException(
          files.get(0)
              + ": cannot take it over into "
              + store.where()
              + ": "
              + TextFile.describe(failure),
          failure);
    }
  }
}
