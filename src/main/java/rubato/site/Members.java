package rubato.site;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.Coordinator;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Velocity;
import rubato.model.berth.Berth;
import rubato.model.work.Names;
import rubato.model.work.Refusal;

/** The robots of a site by their numbers, with their links, and the rules for adding one. */
public final class Members {
  private static final int LONGEST_ENTRY = 10_000;

  /** Seconds for which a pose shows that a robot is still there. */
  private static final double STILL_THERE = 3;

  /** A robot that was removed stays one, until another of its name takes its number. */
  private final class Member implements Drivers.Poses {
    final FleetRobot stated;
    // As it was added; empty for a robot of the fleet file.
    final String text;
    final Drivers.Link link;
    int number;
    @Nullable Point seenAt;
    long seenTime;

    Member(FleetRobot stated, String text) {
      this.stated = stated;
      this.text = text;
      link = drivers.connect(stated);
    }

    String name() {
      return stated.robot().name();
    }

    @Override
    public void seen(Pose pose, Optional<Velocity> velocity, long measuredAt) {
      seenAt = pose.position();
      seenTime = measuredAt;
      if (equals(all.get(number))) {
        coordinator.get().pose(number, pose, velocity, measuredAt, clock.steady());
      }
    }

    @Override
    public void roughlyAt(Point at, double metres) {
      if (equals(all.get(number))) {
        coordinator.get().roughlyAt(number, at, metres);
      }
    }

    @Override
    public void charged(double share) {
      if (equals(all.get(number))) {
        coordinator.get().charge(number, share);
      }
    }
  }

  private final Fleet fleet;
  private final Drivers drivers;
  private final Clock clock;
  private final Supplier<Coordinator> coordinator;
  private final List<Member> all = new ArrayList<>();
  private final Map<String, Member> byName = new HashMap<>();
  private final Set<String> beingAdded = new HashSet<>();

  Members(Fleet fleet, Drivers drivers, Clock clock, Supplier<Coordinator> coordinator) {
    this.fleet = fleet;
    this.drivers = drivers;
    this.clock = clock;
    this.coordinator = coordinator;
  }

  /** The robots that were added before a restart. One that the file has by now comes from there. */
  public static List<FleetRobot> addedTo(List<FleetRobot> inFile, SiteState state) {
    Set<String> names =
        inFile.stream().map(entry -> entry.robot().name()).collect(Collectors.toSet());
    return state.added().entrySet().stream()
        .filter(added -> !names.contains(added.getKey()))
        .map(
            added ->
                blame(added.getKey(), () -> FleetFile.robot(added.getValue(), "its entry", inFile)))
        .toList();
  }

  /** To start without such a robot would be to forget where it stands. */
  private static <T> T blame(String name, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException misfit) {
      throw new BadInputException(
          "the robot '"
              + Names.clip(name)
              + "' was added while the site ran, and does not suit the fleet file any more; give it"
              + " an entry there, which then counts instead\n"
              + misfit.getMessage(),
          misfit);
    }
  }

  /** Connects the robots of the file, and those that had been added. */
  void gather(SiteState state) {
    fleet.entries().forEach(entry -> seat(new Member(entry, ""), all.size()));
    for (FleetRobot entry : addedTo(fleet.entries(), state)) {
      String name = entry.robot().name();
      seat(
          blame(
              name,
              () -> {
                var member = new Member(entry, state.added().getOrDefault(name, ""));
                member
                    .link
                    .entry()
                    .requireFits(
                        fleet.roadmap().withTolerance(fleet.tolerance()), fleet.stations());
                return member;
              }),
          all.size());
    }
  }

  private void seat(Member member, int number) {
    member.number = number;
    if (number == all.size()) {
      all.add(member);
    } else {
      all.set(number, member);
    }
    byName.put(member.name(), member);
    member.link.open(number, member);
  }

  Site site() {
    return new Site(
        fleet.roadmap(),
        fleet.tolerance(),
        all.stream().map(member -> member.link.entry()).toList(),
        fleet.stations());
  }

  Drivers.Link link(int number) {
    return all.get(number).link;
  }

  String name(int number) {
    return all.get(number).name();
  }

  List<String> names() {
    return all.stream().map(Member::name).toList();
  }

  /** Throws if no robot has had this name. */
  int number(String name) {
    Member member = byName.get(name);
    if (member == null) {
      throw Refusal.Code.NOT_FOUND.because(Names.noSuch("robot", name, "the fleet", names()));
    }
    return member.number;
  }

  void tellCharge(String name, double share) {
    Member member = all.get(number(name));
    if (!(share >= 0 && share <= 1)) {
      throw new BadInputException("a charge is a share from 0 to 1, not " + Numbers.brief(share));
    }
    if (member.link.entry().role().battery().isEmpty()) {
      throw Refusal.Code.CONFLICT.because(name + " has no 'battery' in its entry");
    }
    member.charged(share);
  }

  private List<String> removed() {
    return coordinator.get().changes().removedRobots();
  }

  /** By name, the entries of the present robots that the fleet file does not have. */
  Map<String, String> added() {
    Map<String, String> added = new LinkedHashMap<>();
    all.stream()
        .filter(member -> !member.text.isEmpty())
        .forEach(member -> added.put(member.name(), member.text));
    removed().forEach(added::remove);
    return added;
  }

  /** Where a robot has just been seen, if that is on or near the roadmap. */
  Optional<Point> seenOnSite(int number) {
    Member member = all.get(number);
    Roadmap roadmap = fleet.roadmap();
    return Optional.ofNullable(member.seenAt)
        .filter(unused -> clock.steady() - member.seenTime < Micros.of(STILL_THERE))
        .filter(
            at ->
                at.distanceTo(roadmap.position(roadmap.nearestPlace(at)))
                    <= Berth.usualReach(roadmap, member.stated.robot()));
  }

  void remove(String name, boolean force) {
    Optional<Point> at =
        force || removed().contains(name) ? Optional.empty() : seenOnSite(number(name));
    if (at.isPresent()) {
      throw Refusal.Code.CONFLICT.because(
          name
              + " is still seen at "
              + at.get()
              + ", where others would drive into it; take it off the floor and switch it off, or"
              + " set force");
    }
    coordinator.get().changes().removeRobot(name);
  }

  /**
   * Checks a robot that is to be added, and has the drivers prepare for it. The action then gets
   * what admits the robot and returns its name, or throws.
   */
  void prepare(String given, Consumer<Supplier<String>> then) {
    Member known = byName.get(given);
    String text = known == null ? given : known.text;
    FleetRobot entry = known != null && text.isEmpty() ? known.stated : read(text);
    String name = entry.robot().name();
    if ((byName.containsKey(name) && !removed().contains(name)) || !beingAdded.add(name)) {
      throw Refusal.Code.CONFLICT.because("the fleet has a robot '" + name + "' already");
    }
    try {
      drivers.prepare(
          entry,
          () -> {
            beingAdded.remove(name);
            then.accept(
                () -> {
                  // Another robot may have taken one of its topics meanwhile.
                  var member = new Member(text.isEmpty() ? entry : read(text), text);
                  seat(member, coordinator.get().changes().addRobot(member.link.entry()));
                  return name;
                });
          });
    } catch (BadInputException refusal) {
      beingAdded.remove(name);
      throw refusal;
    }
  }

  /** The topics of the fleet file's robots stay theirs, since each start checks them. */
  private FleetRobot read(String text) {
    if (text.length() > LONGEST_ENTRY || !text.contains(":")) {
      throw new BadInputException(
          "give the name of a robot that was removed, or an entry such as {name: r9, radius: 0.2,"
              + " speed: 0.5}, in at most "
              + LONGEST_ENTRY
              + " characters");
    }
    List<String> removed = removed();
    FleetRobot entry =
        FleetFile.robot(
            text,
            "robot",
            all.stream()
                .filter(other -> other.text.isEmpty() || !removed.contains(other.name()))
                .map(other -> other.stated)
                .toList());
    Member known = byName.get(entry.robot().name());
    if (known != null && known.text.isEmpty()) {
      throw Refusal.Code.CONFLICT.because(
          "the fleet file has a robot '"
              + known.name()
              + "'; if that was removed, give its name alone");
    }
    if (known == null && all.size() >= FleetFile.MAX_ROBOTS) {
      throw Refusal.Code.LIMIT.because("a fleet has at most " + FleetFile.MAX_ROBOTS + " robots");
    }
    fleet.roleOf(entry);
    return entry;
  }
}
