package rubato.sim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import rubato.driving.Habits;
import rubato.driving.PathServer;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.trajectory.Twist;

/**
 * A robot's own path controller, with the faults of all of Nav2's: it cuts corners by its
 * look-ahead, finishes early, never starts on a path behind it, and is shy of walls and obstacles.
 */
final class Pursuer implements PathServer {
  private static final double LOOK_AHEAD = 0.6;
  private static final double YAW_TOLERANCE = 0.25;

  final List<List<Pose>> paths = new ArrayList<>();
  final List<Double> sentAt = new ArrayList<>();
  final List<Double> shortfalls = new ArrayList<>();
  boolean active = true;

  /** No order gets through, and it drives on. */
  boolean offline;

  /** Its emergency stop is pressed. */
  boolean held;

  boolean turns = true;

  /** It goes round obstacles, as MPPI does, and does not stop for them. */
  boolean swerves;

  /** It neither moves nor gives up before an obstacle, as DWB. */
  boolean sulks;

  /** It stops as usual, but its goal checker never agrees. */
  boolean lingers;

  /** As on Humble, it does not say why it gives up. */
  boolean mute;

  /** It gives up on every path at once, as with a fault of tf. */
  boolean lost;

  double limit = Double.POSITIVE_INFINITY;
  double finish = 0.25;
  private final Robot robot;
  private List<Pose> path = List.of();
  private State state = State.STOPPED;
  private boolean turning;
  private double now;
  private double heardAt;
  private Runnable order = () -> {};

  Pursuer(Robot robot) {
    this.robot = robot;
  }

  @Override
  public boolean isReady() {
    return state != State.ASKED;
  }

  @Override
  public Habits habits() {
    return new Habits(
        robot.speed(),
        1.5,
        0.6,
        LOOK_AHEAD / robot.speed(),
        LOOK_AHEAD / 2,
        0.25,
        turns ? 0.15 : Math.PI);
  }

  @Override
  public State state() {
    return state;
  }

  private void send(Runnable next) {
    state = State.ASKED;
    heardAt = now + 0.08;
    order = next;
  }

  @Override
  public void follow(List<Pose> next) {
    paths.add(next);
    sentAt.add(now);
    send(
        () -> {
          path = active ? next : List.of();
          state = active ? State.RUNNING : State.FAILED;
          turning = false;
        });
  }

  @Override
  public void limitSpeed(double next) {
    limit = offline ? limit : next;
  }

  @Override
  public void stop() {
    send(() -> end(State.STOPPED));
  }

  @Override
  public void fellShort(double metres, double radians) {
    shortfalls.add(metres);
  }

  void switchOff() {
    end(State.FAILED);
  }

  private void end(State how) {
    path = List.of();
    state = state == State.ASKED && now < heardAt ? state : how;
  }

  /** The function gives the metres from a point to the nearest wall. */
  void step(double seconds, Body body, ToDoubleFunction<Point> walls, List<Point> obstacles) {
    now = seconds;
    heardAt = offline ? now + 0.08 : heardAt;
    if (state == State.ASKED && now >= heardAt) {
      order.run();
    }
    body.command(path.isEmpty() || held ? Twist.STOP : control(body.pose(), walls, obstacles));
  }

  private Twist control(Pose pose, ToDoubleFunction<Point> walls, List<Point> obstacles) {
    Point at = pose.position();
    Pose end = path.get(path.size() - 1);
    turning |= at.distanceTo(end.position()) <= finish;
    if (turning) {
      double angle = Angles.between(pose.yaw(), end.yaw());
      if (Math.abs(angle) > YAW_TOLERANCE) {
        return new Twist(0, Math.copySign(Math.min(1.5, 3 * Math.abs(angle)), angle));
      }
      if (!lingers) {
        end(State.FINISHED);
      }
      return Twist.STOP;
    }
    Pose nearest =
        Collections.min(path, Comparator.comparingDouble(one -> at.distanceTo(one.position())));
    Point carrot =
        path.subList(path.indexOf(nearest), path.size()).stream()
            .map(Pose::position)
            .filter(one -> at.distanceTo(one) >= LOOK_AHEAD)
            .findFirst()
            .orElse(end.position());
    double angle = Angles.between(pose.yaw(), at.bearingTo(carrot));
    double speed =
        Math.min(limit, robot.speed()) * Math.min(1, at.distanceTo(end.position()) / LOOK_AHEAD);
    Point soon = at.moved(pose.yaw(), speed);
    boolean obstacle =
        obstacles.stream()
            .anyMatch(
                one ->
                    one.distanceToSegment(at, soon) < robot.radius() + 0.25
                        && one.distanceTo(soon) < one.distanceTo(at));
    if (obstacle && swerves) {
      return new Twist(speed, 1.5);
    }
    if (obstacle
        || lost
        || walls.applyAsDouble(soon) < Math.min(robot.radius() + 0.02, walls.applyAsDouble(at))) {
      if (!sulks) {
        end(mute ? State.ABORTED : State.OBSTRUCTED);
      }
      return Twist.STOP;
    }
    return Math.abs(angle) > 2 && !swerves
        ? Twist.STOP
        : new Twist(speed, 2 * speed * Math.sin(angle) / at.distanceTo(carrot));
  }
}
