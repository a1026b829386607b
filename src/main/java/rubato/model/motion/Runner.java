package rubato.model.motion;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rubato.model.geometry.Angles;

/** Moves one robot of a forecast along its way, in steps that are long where nothing changes. */
final class Runner {
  /** Seconds, while the speed changes. */
  private static final double STEP = 0.15;

  /** The least seconds of a step for a robot that is as fast as it may be, however nimble it is. */
  private static final double AT_THE_LIMIT = 0.08;

  /** Of full braking, until good brakes have proven themselves. */
  private static final double TEST_SECONDS = 0.8;

  /** About how many seconds a holonomic robot turns for while it is still driving. */
  private static final double LAST_STRETCH = 4;

  private final Itinerary itinerary;
  private final List<Passage> passages;
  private final Way way;
  private int given;
  private int done;
  private double time;
  private double speed;
  private double yaw;
  // When it came to rest. It turns towards its next leg while it waits.
  private double restingSince;
  private boolean aligned;
  private boolean doubtsBrakes;
  private double testEndsAt = Double.NaN;

  Runner(Itinerary itinerary, List<Passage> passages) {
    this.itinerary = itinerary;
    this.passages = passages;
    doubtsBrakes = itinerary.doubtsBrakes() && itinerary.handling().isHeavy();
    way = new Way(doubtsBrakes ? itinerary.handling().doubtingBrakes() : itinerary.handling());
    speed = itinerary.speed();
    yaw = itinerary.pose().yaw();
    if (itinerary.released() > 0) {
      Leg first = passages.get(given++).move.leg();
      way.extend(first);
      way.advance(
          first.length()
              * Math.min(
                  0.999, itinerary.pose().position().fractionAlong(first.from(), first.to())));
      aligned = speed > Math.min(0.06, itinerary.handling().speed() / 5);
      passages.get(0).departure =
          aligned || way.left() < first.length() - first.room() ? 0 : Passage.UNKNOWN;
    }
  }

  /** How far this robot has been forecast. */
  double time() {
    return time;
  }

  boolean isDone() {
    return done == passages.size();
  }

  /** When it faces its final yaw, once it is done. */
  double finish() {
    return facing(itinerary.finalYaw());
  }

  /** When the robot, which has come to rest, has turned to a yaw. */
  private double facing(OptionalDouble wanted) {
    Handling robot = way.handling();
    double from = robot.holonomic() ? itinerary.pose().yaw() : yaw;
    double angle = Angles.between(from, wanted.orElse(from));
    double seconds = Math.abs(angle) < 0.05 ? 0 : robot.secondsToTurn(angle);
    return robot.holonomic()
        ? Math.max(time, Math.max(0, time - LAST_STRETCH) + seconds)
        : time + seconds;
  }

  private boolean mustStayBefore(int index) {
    return passages.get(index).move.before() != null
        && passages.get(index).stays == Passage.UNKNOWN;
  }

  /** The move that it stands waiting for, if that has no time yet. */
  @Nullable Passage blocker() {
    return way.isEmpty() && given >= itinerary.released() && !mustStayBefore(given)
        ? passages.get(given).after.stream()
            .filter(other -> other.freed == Passage.UNKNOWN)
            .findFirst()
            .orElse(null)
        : null;
  }

  /**
   * Goes on for a while, and returns whether it let go of a lane. No other robot may have been
   * forecast less far, unless it is blocked.
   */
  boolean step() {
    Handling robot = way.handling();
    if (way.isEmpty() && mustStayBefore(given)) {
      Itinerary.Stay stay = requireNonNull(passages.get(given).move.before());
      passages.get(given).stays = facing(stay.yaw());
      time = passages.get(given).stays + stay.seconds();
      restingSince = time;
      yaw = stay.yaw().orElse(yaw);
      aligned = false;
      return false;
    }
    if (way.isEmpty()) {
      double opens = opens(given) + robot.delay();
      if (opens > time) {
        // Others catch up first, since they decide what else is open by then.
        time = opens;
        return false;
      }
    }
    while (given < passages.size()
        && !mustStayBefore(given)
        && opens(given) <= time
        && (way.isEmpty()
            || way.leftInAll() - way.left()
                < robot.stoppingDistance(robot.speed())
                    + way.leg(way.size() - 1).length() / 2
                    + 0.5)) {
      way.extend(passages.get(given++).move.leg());
    }
    if (!aligned) {
      aligned = true;
      speed = 0;
      time =
          Math.max(
              time, restingSince + robot.secondsToAlign(Angles.between(yaw, way.leg(0).bearing())));
      return false;
    }
    Passage passage = passages.get(done);
    boolean held = passage.freed == Passage.UNKNOWN;
    passage.departure = Math.min(passage.departure, time);
    drive(robot, passage);
    return held && passage.freed != Passage.UNKNOWN;
  }

  private double opens(int index) {
    return index < itinerary.released() ? 0 : passages.get(index).opens();
  }

  private void drive(Handling robot, Passage passage) {
    double step = Math.min(STEP, way.leg(0).speed() / robot.acceleration() / 3);
    double metres = step * (speed + robot.acceleration() * step / 2);
    boolean cruises = speed >= way.speedLimit() - 1e-9 && Double.isNaN(testEndsAt);
    if (cruises) {
      metres = Math.max(Math.max(metres, AT_THE_LIMIT * speed), way.metresAt(speed));
    }
    boolean arrives = metres >= way.left() - 1e-4;
    metres = arrives ? Math.max(0, way.left()) : metres;
    way.advance(metres);
    double change =
        (cruises ? 0 : Double.isNaN(testEndsAt) ? 2 : -2) * robot.acceleration() * metres;
    double next = Math.min(way.speedLimit(), Math.sqrt(Math.max(0, speed * speed + change)));
    double seconds =
        speed + next > 1e-6 ? 2 * metres / (speed + next) : 2 * Math.sqrt(metres / robot.braking());
    double near = passage.move.leg().room() / 2 - way.left();
    time += seconds;
    if (near > 0 && passage.freed == Passage.UNKNOWN) {
      passage.freed = time - (metres > 0 ? seconds * Math.min(1, near / metres) : 0);
    }
    if (doubtsBrakes && next < speed && speed > robot.brakeTestSpeed()) {
      testEndsAt = speed - TEST_SECONDS * robot.acceleration();
      doubtsBrakes = false;
    } else if (next <= testEndsAt) {
      testEndsAt = Double.NaN;
      way.setHandling(itinerary.handling());
    }
    speed = next;
    if (arrives) {
      passage.arrival = time;
      aligned = !way.stopsAfterLeg();
      yaw = aligned ? yaw : way.leg(0).bearing();
      restingSince = time;
      way.nextLeg();
      done++;
    }
  }
}
