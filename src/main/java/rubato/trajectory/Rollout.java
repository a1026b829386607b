package rubato.trajectory;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Velocity;
import rubato.model.Waypoint;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.model.motion.Way;

/**
 * Makes a trajectory that can be driven by its times, by steering a perfect robot along a way. So
 * it begins with the real robot's pose and motion, keeps within its limits, and ends at rest.
 */
public final class Rollout {
  private static final double STEP = 0.05;

  /** Steps between waypoints, while the velocity changes and while it does not. */
  private static final int CLOSE = 2;

  private static final int APART = 10;

  /** A way that takes longer, more than a day, is cut short. */
  private static final int MOST_STEPS = 2_000_000;

  /** The share of its room that a trajectory may use, or else metres more than it begins with. */
  private static final double USABLE_ROOM = 0.7;

  private static final double LEEWAY = 0.01;

  /** In so many steps the first velocity is given up, if the room demands it. */
  private static final int TRIES = 4;

  private record State(Pose pose, Twist twist, double metres) {}

  private final Way way;
  private final Handling robot;
  private final Controller controller;
  private final List<State> states = new ArrayList<>();

  private Rollout(Way given, OptionalDouble finalYaw) {
    way = given.copy();
    robot = given.handling();
    way.setHandling(robot.withoutDelay());
    controller = new Controller(way);
    controller.finishFacing(robot.holonomic() ? OptionalDouble.empty() : finalYaw);
  }

  /**
   * The trajectory to the end of a way.
   *
   * @param slack seconds until the way is expected to go on; 0 if that is not known
   * @param places what a waypoint at a point names as its place
   */
  public static Trajectory of(
      Way way,
      Pose pose,
      Velocity velocity,
      OptionalDouble finalYaw,
      double slack,
      ToIntFunction<Point> places) {
    var rollout = new Rollout(way, finalYaw);
    // A robot that is too fast for what lies ahead must not be sent off its lanes all the same.
    for (int share = TRIES;
        !rollout.drive(rollout.first(pose, velocity, (double) share / TRIES), slack, share > 0);
        share--) {
      rollout = new Rollout(way, finalYaw);
    }
    if (!way.isEmpty()) {
      rollout.endAt(way.leg(way.size() - 1).to());
    }
    if (finalYaw.isPresent() && !way.handling().holonomic()) {
      rollout.endFacing(finalYaw.getAsDouble());
    }
    return rollout.trajectory(pose.yaw(), velocity.turn(), finalYaw, places);
  }

  /** The robot as it is, with a share of its velocity. */
  private State first(Pose pose, Velocity velocity, double share) {
    double heading =
        robot.holonomic() && velocity.speed() > 0
            ? Math.atan2(velocity.y(), velocity.x())
            : pose.yaw();
    if (!way.isEmpty()) {
      way.moveAbreast(pose.position());
    }
    double stoppable =
        way.isEmpty() ? 0 : Math.sqrt(2 * robot.acceleration() * Math.max(0, way.leftInAll()));
    double speed =
        share * Math.max(0, Math.min(velocity.along(heading), Math.min(robot.speed(), stoppable)));
    double turn =
        robot.holonomic() || Math.abs(velocity.turn()) < 0.05
            ? 0
            : share * clamp(velocity.turn(), turnLimit(speed));
    return new State(new Pose(pose.position(), heading), new Twist(speed, turn), 0);
  }

  private double turnLimit(double speed) {
    double grip = 0.95 * robot.acceleration() / speed;
    return robot.holonomic() ? grip : Math.min(grip, robot.turnRate());
  }

  /** Returns whether the robot kept within its room, if it has to. */
  private boolean drive(State first, double slack, boolean mustKeepRoom) {
    List<Leg> legs = IntStream.range(0, way.size()).mapToObj(way::leg).toList();
    double firstOff = legs.isEmpty() ? 0 : offLanes(legs, first);
    for (State state = first; states.size() < MOST_STEPS; ) {
      controller.expectMoreIn(slack - STEP * states.size());
      controller.assume(state.twist);
      Pose pose = state.pose;
      if (robot.holonomic() && state.twist.linear() == 0 && !way.isEmpty()) {
        pose = new Pose(pose.position(), controller.headingAt(pose.position(), 0));
      }
      Twist command = controller.command(state.twist.appliedTo(pose, STEP / 2), state.twist, STEP);
      states.add(state);
      if (mustKeepRoom
          && !legs.isEmpty()
          && offLanes(legs, state)
              > Math.max(
                  firstOff + LEEWAY,
                  USABLE_ROOM
                      * legs.get(Math.min(legs.size() - 1, legs.size() - way.size())).room())) {
        return false;
      }
      if (command.isStop() && state.twist.isStop() && way.isEmpty()) {
        break;
      }
      Twist next = obey(state.twist, command);
      var mean =
          new Twist(
              (state.twist.linear() + next.linear()) / 2,
              (state.twist.angular() + next.angular()) / 2);
      state = new State(mean.appliedTo(pose, STEP), next, state.metres + mean.linear() * STEP);
    }
    return true;
  }

  private double offLanes(List<Leg> legs, State state) {
    int present = legs.size() - way.size();
    double least = Double.POSITIVE_INFINITY;
    for (Leg leg : legs.subList(Math.max(0, present - 1), Math.min(legs.size(), present + 2))) {
      least = Math.min(least, state.pose.position().distanceToSegment(leg.from(), leg.to()));
    }
    return least;
  }

  /** Speeding up and curving share the robot's acceleration. */
  private Twist obey(Twist now, Twist command) {
    double turn =
        robot.holonomic()
            ? command.angular()
            : Numbers.towards(now.angular(), command.angular(), robot.turnAcceleration() * STEP);
    double fastest = Math.max(now.linear(), command.linear());
    turn = clamp(turn, turnLimit(now.linear()));
    double sideways =
        Math.min(robot.acceleration(), fastest * Math.max(Math.abs(turn), Math.abs(now.angular())));
    double forwards = Math.sqrt(robot.acceleration() * robot.acceleration() - sideways * sideways);
    double speed = Numbers.towards(now.linear(), command.linear(), forwards * STEP);
    return new Twist(speed, robot.holonomic() && speed == 0 ? 0 : turn);
  }

  /** Steering ends some millimetres off, which are spread over the whole distance. */
  private void endAt(Point end) {
    State last = states.get(states.size() - 1);
    double x = end.x() - last.pose.position().x();
    double y = end.y() - last.pose.position().y();
    states.replaceAll(
        state -> {
          double share = last.metres == 0 ? 0 : state.metres / last.metres;
          Point at = state.pose.position();
          return new State(
              new Pose(
                  share == 1 ? end : new Point(at.x() + share * x, at.y() + share * y),
                  state.pose.yaw()),
              state.twist,
              state.metres);
        });
  }

  /** The same for the last turn on the spot, if there is one. */
  private void endFacing(double yaw) {
    int last = states.size() - 1;
    int first = last;
    while (first > 0 && states.get(first - 1).twist.linear() == 0) {
      first--;
    }
    double off = Angles.between(states.get(last).pose.yaw(), yaw);
    for (int step = first + 1; step <= last && last - first > CLOSE; step++) {
      State state = states.get(step);
      double turned =
          step == last
              ? yaw
              : Angles.wrap(state.pose.yaw() + off * (step - first) / (last - first));
      states.set(
          step, new State(new Pose(state.pose.position(), turned), state.twist, state.metres));
    }
  }

  private Trajectory trajectory(
      double firstYaw, double firstTurn, OptionalDouble finalYaw, ToIntFunction<Point> places) {
    List<Waypoint> waypoints = new ArrayList<>();
    double yaw = firstYaw;
    double turn = clamp(firstTurn, robot.turnRate());
    for (int step = 0, listed = 0;
        step < states.size() || (robot.holonomic() && isTurning(yaw, turn, finalYaw));
        step++) {
      State state = states.get(Math.min(step, states.size() - 1));
      Pose pose = robot.holonomic() ? new Pose(state.pose.position(), yaw) : state.pose;
      Velocity velocity =
          Velocity.facing(
              state.pose.yaw(),
              state.twist.linear(),
              0,
              robot.holonomic() ? turn : state.twist.angular());
      boolean steady =
          Math.abs(velocity.turn()) < 0.005
              && step + CLOSE < states.size()
              && state.twist.linear() == states.get(step + CLOSE).twist.linear()
              && state.twist.linear() == states.get(Math.min(listed, step)).twist.linear()
              && Math.abs(states.get(step + CLOSE).twist.angular()) < 0.005;
      if (step == 0 || step - listed >= (steady ? APART : CLOSE) || step == states.size() - 1) {
        waypoints.add(
            new Waypoint(
                Micros.of(step * STEP), places.applyAsInt(pose.position()), pose, velocity));
        listed = step;
      }
      double next =
          Numbers.towards(turn, turnTowards(yaw, finalYaw), robot.turnAcceleration() * STEP);
      yaw = Angles.wrap(yaw + (turn + next) / 2 * STEP);
      turn = next;
    }
    Waypoint last = waypoints.get(waypoints.size() - 1);
    if (last.velocity().turn() != 0) {
      waypoints.add(
          new Waypoint(
              last.time() + Micros.of(CLOSE * STEP),
              last.place(),
              new Pose(last.pose().position(), yaw)));
    }
    return new Trajectory(waypoints);
  }

  private boolean isTurning(double yaw, double turn, OptionalDouble finalYaw) {
    return turn != 0 || turnTowards(yaw, finalYaw) != 0;
  }

  /** A holonomic robot turns while it drives. */
  private double turnTowards(double yaw, OptionalDouble finalYaw) {
    double error = Angles.between(yaw, finalYaw.orElse(yaw));
    double rate =
        Math.min(5 * Math.abs(error), Math.sqrt(2 * robot.turnBraking() * Math.abs(error)));
    return Math.abs(error) < 0.01 ? 0 : Math.copySign(Math.min(robot.turnRate(), rate), error);
  }

  private static double clamp(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
