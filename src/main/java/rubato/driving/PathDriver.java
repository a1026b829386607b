package rubato.driving;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Waypoint;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.trajectory.Trajectory;

/**
 * For a robot whose own controller follows paths at its own pace, as with Nav2. It is given one
 * {@link Errand} after another, and only its poses say whether one is done.
 */
final class PathDriver extends LaneDriver {
  /** Metres from a stop that a controller is expected to get within. */
  private static final double EXACT = 0.08;

  /** The same where it has less room than that, as between chargers. */
  private static final double FINEST = 0.03;

  /** Metres by which a controller may miss a spot even so. */
  private static final double MISS = 0.05;

  /** The share of its tolerance that will do, if the controller gets no nearer. */
  private static final double NEAR_ENOUGH = 0.8;

  /** Radians from its goal's yaw at which a robot is turned. */
  private static final double FACING = 0.25;

  /** From the end of an errand until a pose shows where that has left the robot. */
  private static final long SETTLING = Micros.of(0.15);

  /** An errand that gets the robot nowhere for so long is sent again. */
  private static final long PATIENCE = Micros.of(2.5);

  /**
   * The same for one that is as good as done. RPP and DWB stop by a rule of their own, and after a
   * jump of the localiser the goal checker may never agree.
   */
  private static final long PATIENCE_AT_END = Micros.of(0.8);

  /** Metres from the robot's rim to the middle of what stops its controller. */
  private static final double SHYNESS = 0.35;

  private final PathServer server;
  private final Attempts attempts = new Attempts();
  private final Approach approach = new Approach();
  private @Nullable Errand errand;
  private long endedAt = Micros.FOREVER;
  private boolean halted;
  private int fruitlessTurns;
  private double topSpeed;

  PathDriver(Robot robot, double tolerance, double reaction, PathServer server) {
    super(robot, tolerance, reaction, false);
    this.server = server;
    topSpeed = robot.speed();
  }

  @Override
  public double leastGap() {
    return MISS;
  }

  @Override
  void observed(double seconds) {
    handleAs(stated, 0);
    // The file's speed may be a limit of the motors, or only less than the controller asks for.
    double speed = estimate().velocity().speed();
    double step = Math.min(0.2, seconds);
    if (errand instanceof Errand.Stretch && speed > 1.15 * topSpeed) {
      topSpeed += step * Math.min(speed - topSpeed, topSpeed / 2);
    }
  }

  @Override
  public Handling handling() {
    Habits habits = server.habits();
    return stated.ofOwnController(
        Math.min(habits.speed(), topSpeed),
        habits.turnRate(),
        habits.turnLag(),
        habits.approach(),
        habits.cut());
  }

  @Override
  public double arrivalDistance(Leg leg) {
    Release released = release();
    int tries =
        released != null && released.parks() && released.last().to().equals(leg.to()) ? 2 : 1;
    return approach.nearMisses(leg.to()) >= tries
        ? NEAR_ENOUGH * tolerance
        : Math.min(
            NEAR_ENOUGH * tolerance,
            Math.min(EXACT, Math.max(FINEST, leg.room()))
                + Math.max(0, server.habits().finish() - tolerance));
  }

  /** On its way to a stop it may come near to what follows that, and has not driven any of it. */
  @Override
  public int legsDriven(Release released) {
    long sent =
        errand instanceof Errand.Stretch stretch
            ? stretch.until() - released.passed()
            : Long.MAX_VALUE;
    return driven(
        released.legs().subList(0, (int) Math.max(0, Math.min(sent, released.legs().size()))));
  }

  @Override
  public void tick(long now, Order order, boolean newPose) {
    Release released = release();
    if (order != Order.GO || released == null) {
      halt();
      return;
    }
    halted = false;
    if (errand != null) {
      limit(released);
      watch(errand, released, now);
    } else if (attempts.isDue(now) && server.isReady()) {
      Errand next = next(released).orElse(null);
      if (next != null) {
        send(next, released);
        attempts.begin(next.left(estimate().pose()), now);
      } else if (server.state() == PathServer.State.RUNNING) {
        server.stop();
      }
    }
  }

  private void halt() {
    if (!halted) {
      halted = true;
      errand = null;
      fruitlessTurns = 0;
      attempts.forget();
      server.stop();
    }
  }

  /** A path never has a lane that is slower than the limit, so a lost link breaks none. */
  private void limit(Release released) {
    if (errand instanceof Errand.Stretch stretch) {
      server.limitSpeed(stretch.limit(released.passed()));
    }
  }

  private void send(Errand next, Release released) {
    errand = next;
    limit(released);
    endedAt = Micros.FOREVER;
    server.follow(next.path(estimate().pose(), server.habits()));
  }

  private Optional<Errand> next(Release released) {
    Pose pose = estimate().pose();
    double off = pose.position().distanceTo(released.place().to());
    boolean mustMove =
        !released.legs().isEmpty()
            || (!released.place().rail()
                && off > (released.parks() ? released.near() : NEAR_ENOUGH * tolerance));
    boolean mayTurn = server.habits().turns() && fruitlessTurns < 2;
    if (mustMove) {
      Errand.Stretch stretch = stretch(released);
      double heading = stretch.heading(pose.position());
      boolean turns = mayTurn && Math.abs(Angles.between(pose.yaw(), heading)) > Handling.ALIGNED;
      return Optional.of(turns ? new Errand.Turn(heading) : stretch);
    }
    double yaw = released.facing().orElse(pose.yaw());
    double angle = Math.abs(Angles.between(pose.yaw(), yaw));
    if (angle <= (released.parks() ? FACING : Handling.ALIGNED)) {
      return Optional.empty();
    }
    if (released.parks() && !server.habits().turns()) {
      server.fellShort(0, angle);
      return Optional.empty();
    }
    return mayTurn || released.parks() ? Optional.of(new Errand.Turn(yaw)) : Optional.empty();
  }

  private Errand.Stretch stretch(Release released) {
    List<Leg> legs = released.legs();
    Handling handling = handling();
    int count = Math.min(1, legs.size());
    while (count < legs.size() && handling.roundsByItself(legs.get(count - 1), legs.get(count))) {
      count++;
    }
    List<Leg> taken = count == 0 ? List.of(released.place()) : legs.subList(0, count);
    Point stop = taken.get(taken.size() - 1).to();
    return new Errand.Stretch(
        taken,
        released.passed() + count,
        tolerance,
        approach.shortOf(stop, estimate().pose().position().distanceTo(stop)),
        robot.acceleration());
  }

  private void watch(Errand present, Release released, long now) {
    attempts.observe(present.left(estimate().pose()), now);
    long patience =
        present.miss(estimate().pose()) <= (present instanceof Errand.Turn ? FACING : EXACT)
            ? PATIENCE_AT_END
            : PATIENCE;
    PathServer.State state = server.state();
    if (state == PathServer.State.RUNNING && now - attempts.idleSince() > patience) {
      conclude(present, state, now);
    } else if (state == PathServer.State.RUNNING && present instanceof Errand.Stretch stretch) {
      extend(stretch, released);
    } else if (state != PathServer.State.RUNNING && state != PathServer.State.ASKED) {
      endedAt = Math.min(endedAt, now);
      if (filter.time() >= endedAt + SETTLING || now >= endedAt + 4 * SETTLING) {
        conclude(present, state, now);
      }
    }
  }

  private void extend(Errand.Stretch present, Release released) {
    if (released.passed() + released.legs().size() <= present.until()) {
      return;
    }
    Errand.Stretch longer = stretch(released);
    if (longer.until() > present.until()
        && (released.passed() < present.until()
            || handling().roundsByItself(present.last(), longer.legs().get(0)))) {
      attempts.extend(longer.left(estimate().pose()) - present.left(estimate().pose()));
      send(longer, released);
    }
  }

  private void conclude(Errand ended, PathServer.State state, long now) {
    errand = null;
    Pose pose = estimate().pose();
    double miss = ended.miss(pose);
    boolean tried = state != PathServer.State.FAILED && state != PathServer.State.STOPPED;
    boolean drove = ended instanceof Errand.Stretch;
    if (ended instanceof Errand.Stretch stretch
        ? tried && goesOn(stretch, state, miss)
        : miss <= FACING) {
      fruitlessTurns = drove ? 0 : fruitlessTurns;
      attempts.forget();
      return;
    }
    fruitlessTurns = drove ? 0 : fruitlessTurns + (tried ? 1 : 0);
    // A robot that has not even turned to its way says nothing about that.
    boolean facesIt =
        ended instanceof Errand.Stretch stretch
            && Math.abs(Angles.between(pose.yaw(), stretch.heading(pose.position()))) < Math.PI / 2;
    attempts.failed(
        tried && facesIt && state != PathServer.State.FINISHED,
        state != PathServer.State.ABORTED,
        now);
    if (state == PathServer.State.FINISHED && attempts.failures() > 1) {
      server.fellShort(drove ? miss : 0, drove ? 0 : miss);
    }
  }

  /**
   * Whether a stretch that has ended so many metres from its stop has left something else to try.
   */
  private boolean goesOn(Errand.Stretch ended, PathServer.State state, double miss) {
    boolean refused = state == PathServer.State.OBSTRUCTED || state == PathServer.State.ABORTED;
    if (miss > EXACT
        && (refused
            ? approach.refused(ended.stop(), miss)
            : approach.hopped(ended.shortBy(), miss))) {
      return true;
    }
    if (miss <= NEAR_ENOUGH * tolerance) {
      approach.missedNarrowly(ended.stop());
    }
    return miss <= NEAR_ENOUGH * tolerance;
  }

  @Override
  public void clear() {
    super.clear();
    approach.forget();
    halt();
  }

  @Override
  public long blockedSince() {
    return attempts.blockedSince();
  }

  @Override
  public boolean isSureOfBlock() {
    return attempts.isSure();
  }

  @Override
  public Optional<Point> whereBlocked() {
    return Optional.ofNullable(release())
        .map(
            released ->
                stretch(released)
                    .ahead(estimate().pose().position(), robot.radius() + SHYNESS, true));
  }

  @Override
  public boolean isQuiet() {
    return server.state() != PathServer.State.ASKED && server.state() != PathServer.State.RUNNING;
  }

  @Override
  public boolean doubtsBrakes() {
    return false;
  }

  /** The places alone, since the robot finds its own speeds and curves. */
  @Override
  public Trajectory trajectory(long now, ToIntFunction<Point> places) {
    Pose pose = estimate().pose();
    List<Waypoint> waypoints =
        new ArrayList<>(List.of(new Waypoint(0, places.applyAsInt(pose.position()), pose)));
    Release released = release();
    if (released == null) {
      return new Trajectory(waypoints);
    }
    boolean there =
        released.legs().isEmpty()
            && pose.position().distanceTo(released.place().to()) <= released.near();
    for (Leg leg :
        there
            ? List.<Leg>of()
            : released.legs().isEmpty() ? List.of(released.place()) : released.legs()) {
      Waypoint last = waypoints.get(waypoints.size() - 1);
      Point from = last.pose().position();
      waypoints.add(
          new Waypoint(
              last.time() + 1 + Micros.of(from.distanceTo(leg.to()) / leg.speed()),
              places.applyAsInt(leg.to()),
              new Pose(leg.to(), from.bearingTo(leg.to()))));
    }
    Waypoint last = waypoints.get(waypoints.size() - 1);
    if (released.parks() && released.facing().isPresent()) {
      double yaw = released.facing().getAsDouble();
      waypoints.add(
          new Waypoint(
              last.time()
                  + 1
                  + Micros.of(stated.secondsToTurn(Angles.between(last.pose().yaw(), yaw))),
              last.place(),
              new Pose(released.last().to(), yaw)));
    }
    return new Trajectory(waypoints);
  }
}
