"""What makes it a ROS node: arguments, parameters, time, logging, markers and diagnostics."""

import math
import re
import struct
import subprocess
import time

from geometry_msgs.msg import PointStamped, PoseStamped, TwistStamped
from lab import DOORWAY, OPEN_FLOOR, RUBATO
from nav_msgs.msg import OccupancyGrid, Odometry
from rcl_interfaces.msg import Log
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters, SetParameters
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from robots import LATCHED, Robot, header, pose
from rosgraph_msgs.msg import Clock
from visualization_msgs.msg import MarkerArray


def test_names_remaps_and_parameters(lab):
    robot = Robot("a", 1.0, 0.3, 0.3, pose={"topic": "where"})
    lab.build(OPEN_FLOOR, [robot], name="/hall/boss")
    params = lab.folder / "params.yaml"
    params.write_text(
        "/**: {ros__parameters: {stall_timeout: 7, pose_timeout: 0.7}}\n"
        "/*/boss: {ros__parameters: {join_distance: 2.5}}\n"
        "/hall: {other: {ros__parameters: {goal_patience: 1.0}}}\n"
    )
    rosout = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    lines = lab.latest(Log, "/rosout", rosout)
    names = ["-r", "__node:=boss", "-r", "__ns:=/hall", "-r", "where:=/a/odom"]
    lab.launch(*names, "--params-file", str(params), "-p", "pose_timeout:=0.9")

    asked = ["stall_timeout", "pose_timeout", "join_distance", "goal_patience"]
    values = lab.call(GetParameters, "get_parameters", names=asked).values
    assert [value.double_value for value in values] == [7, 0.9, 2.5, 30]
    listed = lab.call(ListParameters, "list_parameters").result.names
    described = lab.call(DescribeParameters, "describe_parameters", names=listed).descriptors
    assert "use_sim_time" in listed
    assert all(descriptor.description for descriptor in described)

    changes = {"stall_timeout": 9.0, "pose_timeout": -1.0, "fleet_file": "x", "selected_robot": "z"}
    messages = [Parameter(name, value=value).to_parameter_msg() for name, value in changes.items()]
    results = lab.call(SetParameters, "set_parameters", parameters=messages).results
    assert [result.successful for result in results] == [True, False, False, False]

    lab.until(lambda: any(it.name == "hall.boss" and it.msg.startswith("ready") for it in lines))
    assert re.search(r"^\[INFO\] \[\d+\.\d{9}\] \[hall\.boss\]: ready", lab.log, re.MULTILINE)


def test_bad_arguments_exit_with_2_and_name_the_cause(lab):
    lab.log_file.touch()
    ended = subprocess.run([RUBATO, "node", "--ros-args"], capture_output=True, text=True)

    assert (ended.returncode, "fleet_file" in ended.stderr) == (2, True)


def test_simulated_time_may_pause_fall_silent_and_jump_back(lab):
    robot = Robot("a", 0.5, 0.3, 0.3)
    lab.build(OPEN_FLOOR, [robot])
    clock = {"now": 1000.0, "running": False, "heard": False, "wall": time.monotonic()}
    lab.world.clock = lambda: clock["now"]
    publisher = lab.node.create_publisher(Clock, "/clock", 1)

    def tick():
        passed, clock["wall"] = time.monotonic() - clock["wall"], time.monotonic()
        if clock["running"]:
            clock["now"] += min(passed, 0.05)
        if clock["heard"]:
            publisher.publish(Clock(clock=header(clock["now"]).stamp))

    lab.node.create_timer(0.01, tick)
    lab.launch("-p", "use_sim_time:=true", "-p", "stall_timeout:=1", wait_for=None)
    lab.until(lambda: "nothing publishes /clock" in lab.diagnoses.get("a", ""))
    clock.update(running=True, heard=True)
    lab.send_goal("a", 3.3, 0.3)
    lab.until(lambda: robot.x > 0.8)

    clock["running"] = False
    lab.run_for(2.5)
    assert lab.robot("a").status == "driving"
    assert 1000 <= lab.state.header.stamp.sec < 1100
    clock["heard"] = False
    lab.until(lambda: "/clock has fallen silent" in lab.robot("a").detail)
    lab.until(lambda: robot.command == (0.0, 0.0))
    assert lab.robot("a").status == "silent"
    clock.update(now=5.0, running=True, heard=True)

    lab.until(lambda: lab.robot("a").last_result.outcome == "reached")
    lab.assert_at({"a": (3.3, 0.3)})
    assert "stalled" not in lab.log


def test_the_map_may_come_from_a_topic_and_rviz_tools_send_a_chosen_robot(lab):
    robots = [Robot("a", 1.0, 0.3, 0.3), Robot("b", 1.0, 0.3, 1.5)]
    rows = ["..@..", "..@..", "....."]
    lab.build(rows, robots, topic="/map", offset=[0.3, 0.3])
    grid = OccupancyGrid(header=header(0))
    grid.info.resolution, grid.info.width, grid.info.height = 0.1, 30, 18
    # To Nav2, unknown space is no floor, and anything short of occupied is.
    value = {"@": -1, ".": 99}
    grid.data = [value[rows[2 - y // 6][x // 6]] for y in range(18) for x in range(30)]
    maps = lab.node.create_publisher(OccupancyGrid, "/map", LATCHED)
    maps.publish(OccupancyGrid())
    markers = lab.latest(MarkerArray, "/rubato/markers", 5)
    lab.launch(wait_for=None)
    lab.until(lambda: "dropped a map" in lab.log)
    maps.publish(grid)
    lab.until(lambda: lab.state and all(robot.status == "idle" for robot in lab.state.robots))

    click = PointStamped(point=pose(0.4, 1.4).position)
    lab.publisher(PointStamped, "/rubato/select").publish(click)
    lab.until(lambda: markers and any(m.text.startswith("*b") for m in markers[-1].markers))
    goal = PoseStamped(header=header(0), pose=pose(2.1, 1.5, 0))
    lab.publisher(PoseStamped, "/rubato/goal").publish(goal)
    lab.until(lambda: lab.robot("b").last_result.outcome == "reached")

    lab.assert_at({"b": (2.1, 1.5)})
    drawn = {m.ns for array in markers for m in array.markers if m.action == m.ADD}
    assert drawn >= {"roadmap", "robots", "plans", "released"}
    ring = next(m for m in markers[-1].markers if m.ns == "selected")
    assert all(0.15 < robots[1].distance_to(point.x, point.y) < 0.35 for point in ring.points)
    floor = lab.latest(MarkerArray, "/rubato/floor")
    lab.until(lambda: floor)
    ground, walls = floor[0].markers
    assert min(point.x for point in ground.points) < -100
    assert {(1.2, 0.6), (1.8, 1.8)} < {(round(p.x, 3), round(p.y, 3)) for p in walls.points}


def test_a_simulators_poses_are_on_the_map_whatever_that_is_called(lab):
    robots = [Robot("a", 1.0, 0.3, 0.3)]
    lab.start(OPEN_FLOOR, robots, "-p", "simulated_robots:=true", "-p", "map_frame:=hall")

    lab.arrive({"a": (0.9, 0.3)})

    assert lab.state.header.frame_id == "hall"


class Faulty(Robot):
    def __init__(self, name, x, frame="map", lag=0.0, listens=True):
        super().__init__(name, 0.5, x, 0.3)
        self.frame, self.lag, self.listens = frame, lag, listens

    def connect_drive(self, node):
        if self.listens == "stamped":
            node.create_subscription(TwistStamped, f"/{self.name}/cmd_vel", self.obey, 1)
        elif self.listens:
            super().connect_drive(node)

    def report(self, now):
        self.publish_odometry(header(now - self.lag, self.frame), self.x, self.y, self.yaw)


def test_each_silent_failure_gets_a_diagnostic_that_names_the_fix(lab):
    robots = [
        Faulty("mute", 0.3),
        Faulty("deaf", 0.9, listens=False),
        Faulty("stamped", 1.5, listens="stamped"),
        Faulty("slow", 2.1, lag=3),
        Faulty("sim", 2.7, lag=time.time() - 100),
        Faulty("lost", 3.3, frame="odom"),
    ]
    robots[0].silent = True
    lab.build(OPEN_FLOOR, robots)
    lab.launch(wait_for=None)
    fixes = {
        "mute": "no pose has arrived on /mute/odom",
        "deaf": "nobody listens to /deaf/cmd_vel",
        "stamped": "set drive.type to twist_stamped",
        "slow": "synchronise the clocks",
        "sim": "set use_sim_time alike",
        "lost": "in the frame 'odom', not 'map'; give pose.tf or pose.origin",
    }

    lab.until(lambda: all(fix in lab.diagnoses.get(name, "") for name, fix in fixes.items()))

    assert lab.robot("lost").status == "no_pose"


def test_bad_messages_are_dropped_with_throttled_words_and_harm_nothing(lab):
    lab.start(DOORWAY, [Robot("a", 1.0, 0.3, 0.9)])
    odometry = lab.publisher(Odometry, "/a/odom")
    goals = lab.publisher(PoseStamped, "/rubato/a/goal")
    not_a_number = Odometry(header=header(0))
    not_a_number.pose.pose = pose(math.nan, 0, 0)
    endless_string = b"\0\1\0\0" + struct.pack("<iII", 0, 0, 0x7FFFFFF0)

    for message in (b"\0\1\0\0\1\2\3\4", endless_string):
        goals.publish(message)
        lab.run_for(0.2)
    goals.publish(PoseStamped(header=header(0, "x" * 5_000_000)))
    lab.run_for(0.5)
    for round_number in range(30):
        for _ in range(20):
            odometry.publish(not_a_number)
        lab.send_goal("a", 1, 1, frame="base_link" + "s" * (3000 * round_number))
        lab.run_for(0.02)
    lab.send_goal("a", math.inf, 1)
    lab.until(lambda: "the goal is not a number" in lab.log)

    goals.publish(PoseStamped(header=header(time.time()), pose=pose(0.9, 0.9)))
    lab.until(lambda: lab.robot("a").has_goal)
    goals.publish(PoseStamped(header=header(time.time() - 60), pose=pose(0.3, 0.3)))
    lab.until(lambda: "stamped before" in lab.log)
    lab.arrive({"a": (2.7, 0.9)})
    assert 1 <= lab.log.count("its pose is not a number") <= 3
    assert 1 <= lab.log.count("the goal is in the frame") <= 3
