"""Each way to get a pose, and each way to drive."""

import itertools
import math

import pytest
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, TransformStamped
from lab import DOORWAY, OPEN_FLOOR
from rclpy.action import ActionServer, CancelResponse
from rclpy.task import Future
from robots import LATCHED, Robot, header, pose
from std_srvs.srv import Trigger
from trajectory_msgs.msg import MultiDOFJointTrajectory


class Drifter(Robot):
    """Its odometry starts at zero where it was switched on."""

    def __init__(self, *arguments, **entry):
        super().__init__(*arguments, **entry)
        self.origin = (self.x, self.y, self.yaw)

    def own_pose(self):
        x, y, yaw = self.origin
        dx, dy, cos, sin = self.x - x, self.y - y, math.cos(yaw), math.sin(yaw)
        return dx * cos + dy * sin, dy * cos - dx * sin, self.yaw - yaw

    def report(self, now):
        self.publish_odometry(header(now, "odom"), *self.own_pose())


class Captured(Robot):
    def connect_pose(self, node):
        self.poses = node.create_publisher(PoseStamped, f"/{self.name}/pose", 1)

    def report(self, now):
        self.poses.publish(PoseStamped(header=header(now), pose=pose(self.x, self.y, self.yaw)))


class Localised(Drifter):
    """As AMCL does, it speaks once, and then only after a quarter of a metre."""

    def connect_pose(self, node):
        super().connect_pose(node)
        topic = f"/{self.name}/amcl_pose"
        self.estimates = node.create_publisher(PoseWithCovarianceStamped, topic, LATCHED)
        self.spoke_at = (math.inf, 0)

    def report(self, now):
        super().report(now)
        if self.distance_to(*self.spoke_at) > 0.25:
            self.spoke_at = (self.x, self.y)
            estimate = PoseWithCovarianceStamped(header=header(now))
            estimate.pose.pose = pose(self.x, self.y, self.yaw)
            self.estimates.publish(estimate)


class Follower(Robot):
    def connect_drive(self, node):
        topic = f"/rubato/{self.name}/trajectory"
        node.create_subscription(MultiDOFJointTrajectory, topic, self.take, LATCHED)

    def take(self, trajectory):
        places = [point.transforms[0].translation for point in trajectory.points[1:]]
        self.path = [(place.x, place.y) for place in places]

    def step(self, seconds):
        self.follow_path()
        super().step(seconds)


class Transformed(Drifter):
    """Publishes map -> odom -> footprint, and a fixed footprint -> base_link."""

    localised = True

    def connect_pose(self, node):
        from tf2_msgs.msg import TFMessage

        super().connect_pose(node)
        self.message = TFMessage
        topic = self.entry["pose"].get("topic", f"/{self.name}/tf")
        self.prefix = f"{self.name}/" if topic == "/tf" else ""
        self.transforms = node.create_publisher(TFMessage, topic, 10)
        fixed = node.create_publisher(TFMessage, f"{topic}_static", LATCHED)
        fixed.publish(self.link(0, f"{self.prefix}footprint", "base_link", 0, 0, 0))

    def link(self, stamp, parent, child, *at):
        link = TransformStamped(header=header(stamp, parent), child_frame_id=self.prefix + child)
        link.transform.translation.x, link.transform.translation.y = float(at[0]), float(at[1])
        link.transform.rotation = pose(*at).orientation
        return self.message(transforms=[link])

    def report(self, now):
        super().report(now)
        if self.localised:
            self.transforms.publish(self.link(now + 1, "map", "odom", *self.origin))
        self.transforms.publish(self.link(now, f"{self.prefix}odom", "footprint", *self.own_pose()))


class Navigator(Follower):
    """Serves FollowPath as Nav2's controller server does: a new goal aborts the running one."""

    def connect_drive(self, node):
        from nav2_msgs.action import FollowPath

        self.action, self.paths, self.aborts, self.running = FollowPath, [], 0, None
        self.server = ActionServer(
            node,
            FollowPath,
            f"/{self.name}/follow_path",
            self.execute,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )
        self.executor = node.executor

    async def execute(self, goal):
        self.finish("abort")
        self.paths.append([(p.pose.position.x, p.pose.position.y) for p in goal.request.path.poses])
        if self.aborts > 0:
            self.aborts -= 1
            goal.abort()
        else:
            self.path = list(self.paths[-1])
            self.running = (goal, Future(executor=self.executor))
            await self.running[1]
        return self.action.Result()

    def finish(self, how):
        if self.running:
            (goal, done), self.running, self.path = self.running, None, []
            getattr(goal, how)()
            done.set_result(True)

    def step(self, seconds):
        super().step(seconds)
        if self.running and self.running[0].is_cancel_requested:
            self.finish("canceled")
        elif not self.path:
            self.finish("succeed")


def test_stated_origin_motion_capture_amcl_and_trajectories_in_one_fleet(lab):
    robots = [
        Drifter("a", 0.8, 0.3, 0.3, 1.0, pose={"origin": [0.3, 0.3, 1.0]}),
        Captured("b", 0.8, 3.3, 0.3, pose={"type": "pose"}),
        Localised("c", 0.8, 0.3, 1.5, -2.0, pose={"type": "amcl"}),
        Follower("d", 0.4, 1.5, 1.5, drive={"type": "trajectory"}),
    ]
    lab.start(OPEN_FLOOR, robots)

    lab.arrive({"a": (2.1, 0.9), "b": (0.3, 0.3), "c": (3.3, 1.5), "d": (0.9, 0.9)})


def test_a_robot_that_needs_a_missing_package_is_told_which(lab):
    lab.build(OPEN_FLOOR, [Robot("a", 0.5, 0.3, 0.3, pose={"type": "tf"})])
    lab.launch(wait_for=None)

    # A full ROS install has tf2_msgs, and then the node starts.
    lab.until(lambda: lab.process.poll() is not None or "ready" in lab.log)
    assert "ready" in lab.log or (lab.process.poll(), "tf2_msgs" in lab.log) == (2, True)


@pytest.mark.tf
def test_poses_from_shared_and_own_tf_topics(lab):
    shared = {"type": "tf", "topic": "/tf"}
    robots = [
        Transformed("a", 0.8, 0.3, 0.3, 0.5, pose={**shared, "frame": "a/base_link"}),
        Transformed("b", 0.8, 3.3, 0.3, 3.0, pose={**shared, "frame": "b/base_link"}),
        Transformed("c", 0.8, 0.3, 1.5, -1.0, pose={"type": "tf"}),
        Transformed("d", 0.8, 3.3, 1.5, 2.0, pose={"type": "odometry", "tf": "/d/tf"}),
    ]
    lab.start(OPEN_FLOOR, robots)

    robots[3].localised = False
    lab.arrive({"a": (2.7, 0.3), "b": (0.9, 0.3), "c": (2.7, 1.5)})

    lab.until(lambda: "no current transform on /d/tf" in lab.diagnoses["d"])


@pytest.mark.nav2
def test_nav2_gets_only_the_released_part_and_bounded_retries(lab):
    nav2 = Navigator("a", 0.4, 0.3, 0.9, drive={"type": "nav2"})
    lab.start(DOORWAY, [nav2, Robot("b", 0.8, 2.7, 0.9, math.pi)], "-p", "stall_timeout:=30")
    nav2.aborts = 100
    lab.send_goal("a", 2.7, 0.3)

    lab.until(lambda: "4 times" in lab.diagnoses.get("a", ""))
    lab.run_for(1.5)
    assert len(nav2.paths) == 4
    assert math.dist(nav2.paths[0][-1], (2.7, 0.3)) > 0.5
    assert max(math.dist(*step) for step in itertools.pairwise(nav2.paths[0])) < 0.051

    nav2.aborts = 1
    lab.call(Trigger, "pause")
    lab.call(Trigger, "resume")
    lab.arrive({"a": (2.7, 0.3), "b": (0.3, 0.9)})


@pytest.mark.nav2
def test_nav2_that_restarts_is_sent_its_path_again_and_one_that_stops_short_is_named(lab):
    nav2 = Navigator("a", 0.4, 0.3, 0.3, drive={"type": "nav2"})
    lab.start(OPEN_FLOOR, [nav2], "-p", "stall_timeout:=1")
    lab.send_goal("a", 1.5, 0.3)
    lab.until(lambda: nav2.linear > 0)

    nav2.server.destroy()
    nav2.running, nav2.path = None, []
    lab.until(lambda: "nobody serves" in lab.diagnoses.get("a", ""))
    nav2.connect_drive(lab.node)
    lab.until(lambda: nav2.path)
    nav2.path = [(1.25, 0.3)]

    lab.until(lambda: "lower every xy_goal_tolerance" in lab.diagnoses["a"])
    assert lab.robot("a").has_goal
