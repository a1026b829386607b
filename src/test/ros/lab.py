"""The installed node in a process of its own, and an rclpy peer to talk to it."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile
from robots import LATCHED, World, header, pose
from rubato_fleet.action import MoveRobots
from rubato_fleet.msg import FleetState, MoveResult, RobotGoal
from rubato_fleet.srv import StartMove

PREFIX = next(
    Path(prefix)
    for prefix in os.environ["AMENT_PREFIX_PATH"].split(":")
    if (Path(prefix) / "lib" / "rubato_fleet").exists()
)
RUBATO = str(PREFIX / "lib" / "rubato_fleet" / "rubato")
BINDING = os.getenv("RUBATO_TEST_BINDING", "auto")
# ros2_java's generator makes no feedback messages.
HAS_ACTION = BINDING != "rcljava"
DOORWAY = ["..@..", ".....", "..@.."]
OPEN_FLOOR = ["......", "......", "......"]


def write_fleet(folder, rows, robots, stations=None, **map_section):
    """JSON is YAML too."""
    path = folder / "fleet.yaml"
    drawn = map_section or {"rows": rows}
    entries = [robot.fleet_entry() for robot in robots]
    fleet = {"map": {"cell": World.CELL, **drawn}, "stations": stations, "robots": entries}
    path.write_text(json.dumps(fleet))
    return path


def robot_goals(goals):
    return [RobotGoal(robot=name, pose=PoseStamped(pose=pose(*at))) for name, at in goals.items()]


class Lab:
    def __init__(self, folder, domain):
        self.folder, self.domain = folder, domain
        self.context = rclpy.Context()
        rclpy.init(context=self.context, domain_id=domain)
        self.node = rclpy.create_node("peer", context=self.context)
        self.executor = SingleThreadedExecutor(context=self.context)
        self.executor.add_node(self.node)
        self.log_file = folder / "node.log"
        self.processes, self.publishers = [], {}
        self.world = self.state = self.process = None
        self.diagnoses = {}
        self.name = "/rubato"

    def build(self, rows, robots, name="/rubato", **map_section):
        self.name = name
        self.fleet_file = write_fleet(self.folder, rows, robots, **map_section)
        self.world = World(self.node, rows, robots)
        self.node.create_subscription(FleetState, f"{name}/state", self.take_state, LATCHED)
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self.take_diagnoses, 5)

    def take_state(self, message):
        self.state = message

    def take_diagnoses(self, message):
        self.diagnoses.update({status.hardware_id: status.message for status in message.status})

    def spawn(self, *arguments, before=()):
        binding = ["-p", f"binding:={BINDING}"]
        with self.log_file.open("a") as log:
            process = subprocess.Popen(
                [*before, RUBATO, *arguments, "--ros-args", *binding],
                stdout=log,
                stderr=log,
                env={**os.environ, "ROS_DOMAIN_ID": str(self.domain), "ROS_HOME": str(self.folder)},
            )
        self.processes.append(process)
        return process

    def launch(self, *arguments, wait_for="idle", http=False):
        self.state = None
        fleet = ["-p", f"fleet_file:={self.fleet_file}"]
        # A web server would add a second to each start.
        quick = [] if http else ["-p", "http:=false"]
        self.process = self.spawn("node", "--ros-args", *fleet, *quick, *arguments)
        if wait_for:
            self.until(lambda: self.state and {r.status for r in self.state.robots} == {wait_for})

    def start(self, rows, robots, *arguments):
        self.build(rows, robots)
        self.launch(*arguments)

    @property
    def log(self):
        return self.log_file.read_text()

    def robot(self, name):
        return next(robot for robot in self.state.robots if robot.name == name)

    def until(self, condition, seconds=90):
        """The limit only ends a test that hangs; it is far more than anything needs."""
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, f"{self.state}\n{self.diagnoses}\n{self.log}"
            self.executor.spin_once(timeout_sec=0.02)

    def run_for(self, seconds):
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > end)

    def result_of(self, future):
        self.until(future.done)
        return future.result()

    def publisher(self, kind, topic, qos=10):
        if topic not in self.publishers:
            made = self.publishers[topic] = self.node.create_publisher(kind, topic, qos)
            self.until(made.get_subscription_count)
            self.run_for(0.2)  # The other side may learn of the match a moment later.
        return self.publishers[topic]

    def send_goal(self, robot, x, y, yaw=None, frame="map"):
        message = PoseStamped(header=header(0, frame), pose=pose(x, y, yaw))
        self.publisher(PoseStamped, f"{self.name}/{robot}/goal").publish(message)

    def latest(self, kind, topic, qos=LATCHED):
        """A list that gets every message on the topic."""
        received = []
        self.node.create_subscription(kind, topic, received.append, qos)
        return received

    def call(self, kind, service, /, **fields):
        client = self.node.create_client(kind, f"{self.name}/{service}")
        self.until(client.service_is_ready)
        answer = self.result_of(client.call_async(kind.Request(**fields)))
        self.node.destroy_client(client)
        return answer

    def move(self, goals, feedback=None):
        if "move" not in self.publishers:
            self.publishers["move"] = ActionClient(self.node, MoveRobots, f"{self.name}/move")
        client = self.publishers["move"]
        self.until(client.server_is_ready)
        goal = MoveRobots.Goal(goals=robot_goals(goals))
        return self.result_of(client.send_goal_async(goal, feedback_callback=feedback))

    def start_move(self, goals):
        return self.call(StartMove, "start_move", goals=robot_goals(goals))

    def end_of(self, move):
        kept = QoSProfile(depth=50, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        results = self.latest(MoveResult, f"{self.name}/move_results", kept)
        self.until(lambda: any(result.id == move.id for result in results))
        return next(result for result in results if result.id == move.id)

    def arrive(self, goals):
        """Sends goals as one move, and checks that the true poses end at them."""
        if HAS_ACTION:
            result = self.result_of(self.move(goals).get_result_async()).result
        else:
            result = self.end_of(self.start_move(goals))
        assert result.success, result
        self.assert_at(goals)

    def assert_at(self, goals):
        for robot in self.world.robots:
            if robot.name in goals:
                assert robot.distance_to(*goals[robot.name][:2]) < 0.13, robot.name
        assert not self.world.contacts

    def end(self, process, how=signal.SIGTERM):
        process.send_signal(how)
        self.until(lambda: process.poll() is not None)
        return process.returncode

    def close(self):
        for process in self.processes:
            process.terminate()
            try:
                process.wait(10)
            finally:
                process.kill()
        self.executor.shutdown()
        rclpy.shutdown(context=self.context)
