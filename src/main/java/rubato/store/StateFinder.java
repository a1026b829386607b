package rubato.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;
import rubato.model.work.FloorState;
import rubato.site.SiteState;

/** Opens the right state for a site: never another's, and never an empty one by mistake. */
public final class StateFinder {
  private static final String FLOOR = ".floor";

  private final Owner owner;
  private final Path home;
  private final double days;
  private final Consumer<String> warnings;

  /** The home is the folder of all states that were given no other. */
  public StateFinder(Owner owner, Path home, double days, Consumer<String> warnings) {
    this.home = home;
    this.owner = owner;
    this.days = days;
    this.warnings = warnings;
  }

  /** In a folder that was named, or else beside a goal file. What that file holds is taken over. */
  public StateFolder named(Optional<Path> folder, Optional<Path> goalFile) {
    Optional<Path> beside = goalFile.map(file -> with(Locations.target(file), ".state"));
    Path named = folder.or(() -> beside).orElseThrow();
    StateFiles files =
        goalFile.map(file -> new StateFiles(goalFile, with(file, FLOOR))).orElse(filesAtHome());
    if (!StateFolder.isUsed(named) && !files.exist()) {
      Stream.concat(beside.stream(), Stream.of(home.resolve(folderName())))
          .filter(StateFolder::isUsed)
          .forEach(earlier -> leave(earlier, named));
    }
    return open(named, files);
  }

  /** For a site that is given another folder than it had. */
  private void leave(Path earlier, Path named) {
    if (hasOrders(earlier)) {
      throw new BadInputException(
          named
              + " has no state, but "
              + earlier
              + " has work or changes of this site. To go on with them, move what"
              + " is in that folder to the first. To begin anew, delete it");
    }
    warnings.accept("this site begins with an empty state; its last one is " + earlier);
  }

  private StateFiles filesAtHome() {
    return new StateFiles(Optional.empty(), home.resolve(owner.name() + "-" + pathHash() + FLOOR));
  }

  private static Path with(Path file, String ending) {
    return file.resolveSibling(file.getFileName() + ending);
  }

  /** In the home, under a name made of the node's, its domain and its fleet file's. */
  public StateFolder atHome() {
    OutputFile.makeFolder(home);
    Path folder = home.resolve(folderName());
    try (Stream<Path> listed = Files.list(home)) {
      List<Path> all = listed.sorted().toList();
      if (Locations.isVacant(folder) && !filesAtHome().exist()) {
        lookAround(all, folder, filesAtHome().floor());
      } else if (Files.exists(folder.resolve(Owner.FILE))) {
        requireLatest(all, folder);
      }
    } catch (IOException failure) {
      throw new BadInputException(
          home + ": cannot look for this site's state: " + TextFile.describe(failure), failure);
    }
    return open(folder, filesAtHome());
  }

  /** A fleet file may have been moved onto a path that has an older state. */
  private void requireLatest(List<Path> all, Path folder) throws IOException {
    FileTime started = Files.getLastModifiedTime(folder.resolve(Owner.FILE));
    for (Path path : all) {
      if (isNamed(path, "-domain" + owner.domain() + "-\\p{XDigit}+")
          && Owner.of(path).filter(this::hasMoved).isPresent()
          && Files.getLastModifiedTime(path.resolve(Owner.FILE)).compareTo(started) > 0
          && hasOrders(path)) {
        throw new BadInputException(
            path
                + " is a later state of these robots than "
                + folder
                + ", and has work or changes;"
                + " its fleet file has gone. Delete it, or put it in the place of the other");
      }
    }
  }

  private String pathHash() {
    return Integer.toHexString(owner.fleetFile().toString().hashCode());
  }

  private String folderName() {
    return owner.name() + "-domain" + owner.domain() + "-" + pathHash();
  }

  private StateFolder open(Path folder, StateFiles files) {
    var state = new StateFolder(folder, owner.describe(), days);
    try {
      Optional<Owner> noted = Owner.of(folder);
      if (noted.filter(other -> !other.sharesFloorWith(owner)).isPresent()) {
        throw new BadInputException(
            folder
                + ": this is the state of "
                + noted.get().describe()
                + "; give this node one of its own, or delete "
                + Owner.FILE
                + " there to move it");
      }
      state.takeOver(files, warnings);
      owner.noteIn(folder);
      return state;
    } catch (BadInputException refusal) {
      state.close();
      throw refusal;
    }
  }

  /** A site that has no state may have had one, before its fleet file was moved or copied. */
  private void lookAround(List<Path> all, Path folder, Path floor) throws IOException {
    Map<Path, Owner> others = new TreeMap<>();
    for (Path path : all) {
      if (isNamed(path, "-domain[^-]+-\\p{XDigit}+")) {
        Owner.of(path).ifPresent(other -> others.put(path, other));
      }
    }
    List<Path> moved =
        others.entrySet().stream()
            .filter(other -> hasMoved(other.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (moved.size() == 1) {
      takeOver(moved.get(0), folder);
      return;
    }
    others.forEach(
        (path, other) ->
            passOver(
                path,
                "that of " + other.describe(),
                isSameFleet(other) && hasOrders(path),
                folder));
    for (Path path : all) {
      if (isNamed(path, "-\\p{XDigit}+" + Pattern.quote(FLOOR))) {
        SiteState state = new StateFiles(Optional.empty(), path).read();
        FloorState known = state.snapshot().floor();
        boolean strange =
            !known.whereabouts().isEmpty()
                && Collections.disjoint(known.whereabouts().keySet(), owner.robots());
        passOver(
            path, "that of a fleet file at another path", !strange && state.hasOrders(), floor);
      }
    }
  }

  private boolean isNamed(Path path, String pattern) {
    return String.valueOf(path.getFileName()).matches(Pattern.quote(owner.name()) + pattern);
  }

  private boolean isSameFleet(Owner other) {
    return other.sharesFloorWith(owner) && !Collections.disjoint(other.robots(), owner.robots());
  }

  private boolean hasMoved(Owner other) {
    try {
      return isSameFleet(other)
          && (Files.notExists(other.fleetFile())
              || Files.isSameFile(other.fleetFile(), owner.fleetFile()));
    } catch (IOException unknown) {
      return false;
    }
  }

  private boolean hasOrders(Path folder) {
    try (var other = new StateFolder(folder, owner.describe(), days)) {
      return other.read().state().hasOrders();
    }
  }

  private void takeOver(Path from, Path to) throws IOException {
    // It throws if a process is still running on it.
    new StateFolder(from, owner.describe(), days).close();
    OutputFile.rename(from, to);
    warnings.accept("the fleet file has moved, and its state in " + from + " goes on in " + to);
  }

  private void passOver(Path path, String whose, boolean mayBeOurs, Path ours) {
    if (mayBeOurs) {
      Path fresh = ours.resolveSibling(folderName());
      throw new BadInputException(
          "this fleet file has no state, but "
              + path
              + " is "
              + whose
              + ", and has work or changes for the same robots. To go on with it, rename it to "
              + ours
              + ". To begin anew, make the folder "
              + fresh);
    }
    warnings.accept("this site begins with an empty state; " + path + " is " + whose);
  }
}
