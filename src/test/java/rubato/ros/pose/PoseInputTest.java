package rubato.ros.pose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.RETURNS_MOCKS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.ArgumentCaptor;
import rubato.driving.Sighting;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.format.fleet.PoseSource;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.work.Role;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.port.Topic;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Std;
import rubato.trajectory.Twist;

class PoseInputTest {
  private final Port port = mock(Port.class, RETURNS_MOCKS);
  private final NodeRuntime node =
      new NodeRuntime(
          "rubato",
          List.of("--ros-args", "-p", "use_sim_time:=true"),
          new PrintWriter(new StringWriter()));
  private final List<String> poses = new ArrayList<>();

  private PoseInput input(PoseSource.Type type, Optional<Pose> origin) {
    node.attach(port);
    setClock(100);
    var entry =
        new FleetRobot(
            new Robot("a", 0.1, 1, 1),
            Optional.empty(),
            Optional.empty(),
            new PoseSource(type, "/in", "base_link", "", "/odom", origin),
            Drive.defaultFor("a", Drive.Type.TWIST),
            Role.NONE,
            "a/battery_state");
    return new PoseInput(
        new PoseSources(node, "map", () -> 0.5, false),
        entry,
        new PoseInput.Sink() {
          @Override
          public void seen(Sighting seen) {
            poses.add(seen.pose().position() + " " + Numbers.brief(seen.pose().yaw()));
          }

          @Override
          public void roughlyAt(Point at, double metres) {
            poses.add("within " + metres + " of " + at);
          }
        });
  }

  private void setClock(double seconds) {
    node.clock().set(new Std.Clock(Std.Time.ofMicros(Micros.of(seconds))));
  }

  private <T> Consumer<T> listener(Topic<T> type, String name) {
    ArgumentCaptor<Consumer<T>> captor = ArgumentCaptor.captor();
    verify(port)
        .subscribe(
            eq(type),
            eq(name),
            type.equals(Geometry.ESTIMATE) && name.equals("/in") ? eq(Qos.LATCHED) : any(),
            captor.capture());
    return captor.getValue();
  }

  private static Geometry.Estimate at(
      double seconds, String frame, double x, double y, double yaw) {
    return new Geometry.Estimate(
        new Std.Header(Std.Time.ofMicros(Micros.of(seconds)), frame),
        new Geometry.Uncertain(Geometry.Placement.of(new Pose(x, y, yaw))));
  }

  @Test
  void oldFutureAndOutOfOrderPosesAreDropped() {
    PoseInput input = input(PoseSource.Type.ODOMETRY, Optional.empty());

    DoubleStream.of(99, 101, 99.9, 99.8)
        .forEach(
            stamp -> listener(Nav.ODOMETRY, "/in").accept(odometry(stamp, "/map", stamp, 0, 0)));

    assertThat(poses).containsExactly("(99.9, 0) 0");
    assertThat(input.complaint()).endsWith("out of order");
  }

  @Test
  void aStatedOriginCarriesOdometryOntoTheMap() {
    input(PoseSource.Type.ODOMETRY, Optional.of(new Pose(5, 5, Math.PI / 2)));

    listener(Nav.ODOMETRY, "/in").accept(odometry(100, "odom", 1, 0, 0));

    assertThat(poses).containsExactly("(5, 6) 1.571");
  }

  @Test
  void aLateEstimateIsMatchedWithTheOdometryOfItsOwnTime() {
    input(PoseSource.Type.AMCL, Optional.empty());
    Consumer<Nav.Odometry> odometry = listener(Nav.ODOMETRY, "/odom");
    odometry.accept(odometry(99.7, "odom", 1, 0, 0));
    odometry.accept(odometry(99.9, "odom", 1.2, 0, 0));

    listener(Geometry.ESTIMATE, "/in").accept(at(99.7, "map", 5, 5, Math.PI / 2));
    odometry.accept(odometry(100, "odom", 1.3, 0, 0));

    assertThat(poses).containsExactly("(5, 5.3) 1.571");
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, 2, 0, 0, 0", // The driver has restarted.
    "60, 0.3, 0, 0, 0", // So has the robot, close to its origin.
    "3, 1.8, 0, 0.04, 0", // It was nudged before it was heard again.
    "0.05, 0, 2, 0, 0", // It had only turned.
    "0.05, 2, 0, 4, 0", // Its odometry starts elsewhere.
  })
  void odometryThatBeginsAfreshIsNotTrustedUntilAPersonSaysWhereTheRobotIs(
      double gap, double x, double yaw, double newX, double newYaw) {
    PoseInput input = input(PoseSource.Type.ODOMETRY, Optional.of(new Pose(5, 5, 0)));
    Consumer<Nav.Odometry> odometry = listener(Nav.ODOMETRY, "/in");
    odometry.accept(odometry(100, "odom", x, 0, yaw));
    poses.clear();

    setClock(100 + gap);
    odometry.accept(odometry(100 + gap, "odom", newX, 0, newYaw));
    odometry.accept(odometry(100.05 + gap, "odom", newX, 0, newYaw));
    assertThat(poses).isEmpty();
    assertThat(input.complaint()).endsWith("publish where it is on /rubato/a/set_pose");

    listener(Geometry.ESTIMATE, "/rubato/a/set_pose").accept(at(0, "map", 7, 5, Math.PI / 2));
    odometry.accept(odometry(100.1 + gap, "odom", newX, 0, newYaw));
    odometry.accept(odometry(100.2 + gap, "odom", newX + 0.1, 0, newYaw));
    assertThat(poses).containsExactly("(7, 5) 1.571", "(7, 5.1) 1.571");
  }

  @Test
  void oneBadFrameIsDroppedAndNoMore() {
    input(PoseSource.Type.ODOMETRY, Optional.of(new Pose(5, 5, 0)));

    for (double[] step : new double[][] {{99.9, 1}, {99.92, 1.5}, {99.94, 1.02}, {99.96, 1.03}}) {
      listener(Nav.ODOMETRY, "/in").accept(odometry(step[0], "world", step[1], 0, 0));
    }

    assertThat(poses).containsExactly("(6, 5) 0", "(6.02, 5) 0", "(6.03, 5) 0");
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.8, 3, true", // A correction.
    "5, 0.3, 3, true", // The localiser is back, and agrees.
    "5, 0.8, 3, false", // It is back at its initial pose.
    "0.1, 4, 3, false",
    "0.1, 0, 0, false", // The odometry has restarted under it.
  })
  void aLocalisersLeapCountsOnlyOnceAPersonHasSaidSo(
      double after, double correction, double odometry, boolean trusted) {
    input(PoseSource.Type.TF, Optional.empty());
    Consumer<Geometry.Transforms> tf = listener(Geometry.TF, "/in");
    tf.accept(link(101, "map", "odom", 0));
    tf.accept(link(100, "odom", "base_link", 3));

    setClock(100 + after);
    tf.accept(link(101 + after, "map", "odom", correction));
    tf.accept(link(100 + after, "odom", "base_link", odometry));
    assertThat(poses).hasSize(trusted ? 2 : 1);

    poses.clear();
    listener(Geometry.ESTIMATE, "/a/initialpose")
        .accept(at(0, "map", correction + odometry + 0.2, 0, 0));
    tf.accept(link(100.05 + after, "odom", "base_link", odometry));
    assertThat(poses).containsExactly(new Point(correction + odometry, 0) + " 0");
  }

  @Test
  void anEstimateThatHasSwallowedAnOdometryResetIsNotTrusted() {
    PoseInput input = input(PoseSource.Type.AMCL, Optional.empty());
    Consumer<Nav.Odometry> odometry = listener(Nav.ODOMETRY, "/odom");
    odometry.accept(odometry(99.7, "odom", 2, 0, 0));
    listener(Geometry.ESTIMATE, "/in").accept(at(99.7, "map", 5, 5, 0));
    odometry.accept(odometry(99.8, "odom", 2, 0, 0));

    odometry.accept(odometry(99.9, "odom", 0, 0, 0));
    listener(Geometry.ESTIMATE, "/in").accept(at(99.9, "map", 3.4, 5, 0));
    odometry.accept(odometry(100, "odom", 0, 0, 0));

    assertThat(poses).containsExactly("(5, 5) 0");
    assertThat(input.complaint()).contains("its odometry has jumped", "from (5, 5) to (3.4, 5)");
  }

  @Test
  void drivingOverTheOriginOrOnThroughAGapIsNoReset() {
    input(PoseSource.Type.ODOMETRY, Optional.of(new Pose(5, 5, 0)));

    for (double[] step : new double[][] {{100, -0.1}, {100.1, 0}, {100.2, 0.1}, {103, 2}}) {
      setClock(step[0]);
      listener(Nav.ODOMETRY, "/in").accept(odometry(step[0], "odom", step[1], 0, 0));
    }

    assertThat(poses).hasSize(4);
  }

  @Test
  void anEstimateThatWasLatchedBeforeAllOdometryOnlyKeepsOthersAway() {
    PoseInput input = input(PoseSource.Type.AMCL, Optional.empty());
    Consumer<Nav.Odometry> odometry = listener(Nav.ODOMETRY, "/odom");

    listener(Geometry.ESTIMATE, "/in").accept(at(80, "map", 5, 5, 0));
    odometry.accept(odometry(99.9, "odom", 1, 0, 0));
    assertThat(poses).containsExactly("within 0.4 of (5, 5)");
    assertThat(input.complaint()).startsWith("AMCL's last pose is older than all odometry");

    listener(Geometry.ESTIMATE, "/in").accept(at(99.9, "map", 5.3, 5, 0));
    odometry.accept(odometry(100, "odom", 1, 0, 0));
    assertThat(poses).endsWith("(5.3, 5) 0");
  }

  @ParameterizedTest
  @CsvSource({"1, 0.2, 1.5", "0, 0.05, 0.5", "0, 1, 2.5"})
  void aLocaliserIsMissedSoonAfterItsTransformRunsOut(
      double ahead, double period, double missedAfter) {
    PoseInput input = input(PoseSource.Type.TF, Optional.empty());
    Consumer<Geometry.Transforms> tf = listener(Geometry.TF, "/in");
    for (int step = 0; step <= 3; step++) {
      tf.accept(link(100 + ahead - (3 - step) * period, "map", "odom", 1));
    }

    for (double after : new double[] {missedAfter - 0.05, missedAfter + 0.05}) {
      setClock(100 + after);
      tf.accept(link(100 + after, "odom", "base_link", 1));
    }

    assertThat(poses).hasSize(1);
    assertThat(input.complaint())
        .contains("from 'map' to 'odom' ran out", "localisation has stopped");
  }

  @Test
  void twoSimulatorsAreNamedAsSuchAndNeitherIsBelieved() {
    PoseInput input = input(PoseSource.Type.ODOMETRY, Optional.empty());

    DoubleStream.of(7, 100.1, 7.1, 100.2, 7.2).forEach(this::setClock);
    listener(Nav.ODOMETRY, "/in").accept(odometry(7.2, "map", 1, 0, 0));

    assertThat(poses).isEmpty();
    assertThat(input.complaint()).contains("two simulators publish /clock");
  }

  private static Geometry.Transforms link(double seconds, String parent, String child, double x) {
    return new Geometry.Transforms(
        List.of(
            new Geometry.TransformStamped(
                at(seconds, parent, 0, 0, 0).header(),
                child,
                new Geometry.Transform(
                    new Geometry.Vector(x, 0, 0), Geometry.Quaternion.ofYaw(0)))));
  }

  private static Nav.Odometry odometry(
      double seconds, String frame, double x, double y, double yaw) {
    Geometry.Estimate at = at(seconds, frame, x, y, yaw);
    return new Nav.Odometry(
        at.header(), at.pose(), new Geometry.UncertainVelocity(Geometry.Velocity.of(Twist.STOP)));
  }
}
