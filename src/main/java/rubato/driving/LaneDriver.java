package rubato.driving;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.model.motion.Way;
import rubato.trajectory.Rollout;
import rubato.trajectory.Trajectory;

/** What all drivers share that go by poses: the filter, the way, and progress along it. */
abstract class LaneDriver implements Driver {
  /** A tolerance should be this many standard deviations of the noise. */
  private static final double TOLERANCE_PER_NOISE = 7;

  /** Metres per second that could be steered if the noise were as large as the tolerance. */
  private static final double SPEED_AT_NOISE = 0.28;

  /** How many tolerances a robot may drive before a command shows. */
  private static final double BLIND_TOLERANCES = 6;

  private static final double UNFORESEEN_TOLERANCES = 1.2;

  private static final long SLOWEST_LOCALISER = Micros.of(0.12);

  final Robot robot;
  final double tolerance;
  final Handling stated;
  final CommandLog log;
  final PoseFilter filter;
  final Way way;
  private final Stillness stillness;
  private @Nullable Release release;
  // Counting all that the robot ever drove, how many legs the way has been given.
  private long given = -1;
  private @Nullable Sighting last;
  private boolean repeated;
  private double noise;
  private boolean noisy;

  LaneDriver(Robot robot, double tolerance, double reaction, boolean steered) {
    this.robot = robot;
    this.tolerance = tolerance;
    stated = Handling.of(robot, reaction);
    log = new CommandLog(stated);
    filter = new PoseFilter(stated, log, steered);
    way = new Way(stated);
    stillness = new Stillness(robot);
  }

  @Override
  public final void observe(Sighting sighting) {
    Sighting before = last;
    boolean repeats = before != null && before.pose().equals(sighting.pose());
    // A slow localiser's pose is often published again and again, each time with a new stamp.
    if (!repeats || repeated || sighting.time() - filter.time() > SLOWEST_LOCALISER) {
      double seconds = Micros.toSeconds(sighting.time() - filter.time());
      repeated = repeats || before == null;
      last = sighting;
      filter.observe(sighting);
      stillness.add(sighting, estimate());
      observed(seconds);
    }
  }

  /** The filter has taken a pose, so many seconds after the one before. */
  abstract void observed(double seconds);

  @Override
  public boolean isStill() {
    return stillness.isStill();
  }

  @Override
  public Estimate estimate() {
    return filter.estimate();
  }

  @Override
  public void assign(Release next, long now) {
    release = next;
    given = Math.max(given, next.passed());
    // After a gap in its poses the robot may be further on than the way has it.
    way.keepLast((int) (given - next.passed()) + 1);
    for (; given < next.passed() + next.legs().size(); given++) {
      way.extend(next.legs().get((int) (given - next.passed())));
    }
  }

  @Override
  public void clear() {
    release = null;
    given = -1;
    way.keepLast(0);
  }

  @Override
  public int legsDriven(Release released) {
    return driven(released.legs());
  }

  int driven(List<Leg> legs) {
    Point at = estimate().pose().position();
    // What is released never comes back on itself, so the pose can match only one stretch of it.
    for (int count = legs.size(); count > 0; count--) {
      Leg leg = legs.get(count - 1);
      double toWhatIsLeft =
          at.distanceToSegment(leg.to(), legs.get(Math.min(count, legs.size() - 1)).to());
      boolean past =
          toWhatIsLeft <= Math.min(tolerance, at.distanceToSegment(leg.from(), leg.to()) + 1e-9);
      // A robot that may not turn can make up for no miss to the side.
      Point abreast =
          leg.rail() && at.distanceTo(leg.to()) <= tolerance
              ? at.nearestOn(leg.from(), leg.to())
              : at;
      if (past || abreast.distanceTo(leg.to()) <= arrivalDistance(leg)) {
        return count;
      }
    }
    return 0;
  }

  @Override
  public Trajectory trajectory(long now, ToIntFunction<Point> places) {
    Estimate present = filter.at(now);
    Way ahead = way.copy();
    goBack(ahead, present.pose().position());
    return Rollout.of(ahead, present.pose(), present.velocity(), facing(), slack(now), places);
  }

  /** The way ends abreast of its last place, which may still be too far from it. */
  void goBack(Way finished, Point from) {
    Release now = release;
    if (now != null
        && finished.isEmpty()
        && !now.last().rail()
        && from.distanceTo(now.last().to()) > now.near()
        && estimate().pose().position().distanceTo(now.last().to()) > now.near()) {
      finished.extend(new Leg(from, now.last().to(), now.last().speed(), now.last().room()));
    }
  }

  @Nullable Release release() {
    return release;
  }

  OptionalDouble facing() {
    Release now = release;
    return now == null || (robot.holonomic() && !now.parks())
        ? OptionalDouble.empty()
        : now.facing();
  }

  /** Seconds that the robot may take over what is released. */
  double slack(long now) {
    return release == null ? 0 : Micros.toSeconds(release.moreAt() - now);
  }

  /**
   * Drives within other limits, less what the noise of the poses and the delay call for.
   *
   * @param unforeseen seconds of delay that the robot may have, and that steering does not allow
   *     for
   */
  void handleAs(Handling measured, double unforeseen) {
    double seen = estimate().noise();
    noise = Math.abs(seen - noise) > 0.002 + 0.25 * noise ? seen : noise;
    noisy =
        filter.isSureOfNoise() && noise * TOLERANCE_PER_NOISE > (noisy ? 0.8 : 1.05) * tolerance;
    // What is left of the noise after filtering, at about two standard deviations.
    double margin = 0.8 * noise;
    // Slower driving leaves more time to average, which a slow robot has anyway.
    double slower =
        Math.max(0, Math.min(0.6, 1.2 * margin / tolerance - 0.1)) * Math.min(1, robot.speed());
    double fastest =
        tolerance
            / (noise / SPEED_AT_NOISE
                + measured.delay() / BLIND_TOLERANCES
                + Math.floor(10 * unforeseen) / 10 / UNFORESEEN_TOLERANCES);
    Handling careful =
        measured.withMargin(margin, Math.max(0.25, Math.min(1 - slower, fastest / robot.speed())));
    if (!careful.equals(way.handling())) {
      way.setHandling(careful);
    }
  }

  @Override
  public Handling handling() {
    return way.handling();
  }

  @Override
  public List<Finding> findings() {
    return noisy
        ? List.of(Finding.ofNoise(noise, Math.max(1.2 * tolerance, TOLERANCE_PER_NOISE * noise)))
        : List.of();
  }
}
