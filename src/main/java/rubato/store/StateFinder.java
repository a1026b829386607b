package rubato.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
  private final double days;
  private final Consumer<String> warnings;

  public StateFinder(Owner owner, double days, Consumer<String> warnings) {
    this.owner = owner;
    this.days = days;
    this.warnings = warnings;
  }

  /** In a folder that was named, or else beside a goal file. What that file holds is taken over. */
  public StateFolder named(Optional<Path> folder, Optional<Path> goalFile) {
    return open(
        folder.orElseGet(() -> with(Locations.target(goalFile.orElseThrow()), ".state")),
        goalFile.map(file -> new StateFiles(goalFile, with(file, FLOOR))));
  }

  private static Path with(Path file, String ending) {
    return file.resolveSibling(file.getFileName() + ending);
  }

  /**
   * In a folder of all states, under a name made of the node's, its domain and its fleet file's.
   */
  public StateFolder among(Path home) {
    OutputFile.makeFolder(home);
    Path folder = home.resolve(folderName());
    Path floor = home.resolve(owner.name() + "-" + pathHash() + FLOOR);
    if (Locations.isVacant(folder) && Locations.isVacant(floor)) {
      lookAround(home, folder, floor);
    }
    return open(folder, Optional.of(new StateFiles(Optional.empty(), floor)));
  }

  private String pathHash() {
    return Integer.toHexString(owner.fleetFile().toString().hashCode());
  }

  private String folderName() {
    return owner.name() + "-domain" + owner.domain() + "-" + pathHash();
  }

  private StateFolder open(Path folder, Optional<StateFiles> files) {
    var state = new StateFolder(folder, owner.describe(), days);
    try {
      Optional<Owner> noted = Owner.of(folder);
      if (noted.filter(other -> !other.domain().equals(owner.domain())).isPresent()) {
        throw new BadInputException(
            folder
                + ": this is the state of "
                + noted.get().describe()
                + "; give domain "
                + owner.domain()
                + " one of its own, or delete "
                + Owner.FILE
                + " there to move it");
      }
      files.ifPresent(earlier -> earlier.moveInto(state, warnings));
      owner.noteIn(folder);
      return state;
    } catch (BadInputException refusal) {
      state.close();
      throw refusal;
    }
  }

  /** A site that has no state may have had one, before its fleet file was moved or copied. */
  private void lookAround(Path home, Path folder, Path floor) {
    try (Stream<Path> listed = Files.list(home)) {
      List<Path> all = listed.sorted().toList();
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
    } catch (IOException failure) {
      throw new BadInputException(
          home + ": cannot look for this site's state: " + TextFile.describe(failure), failure);
    }
  }

  private boolean isNamed(Path path, String pattern) {
    return String.valueOf(path.getFileName()).matches(Pattern.quote(owner.name()) + pattern);
  }

  private boolean isSameFleet(Owner other) {
    return other.domain().equals(owner.domain())
        && !Collections.disjoint(other.robots(), owner.robots());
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
