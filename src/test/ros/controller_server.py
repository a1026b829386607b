"""A stand-in for Nav2's controller server, as awkward as the real one.

It cuts corners by its look-ahead, finishes 0.25 m early, never starts on a path behind it, has two
controllers and two goal checkers, and starts inactive. On Humble it gives no error codes. It takes
a speed limit for its speed, also one that is more than its own, and ignores one that is the same.
"""

import math

import rclpy
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.task import Future
from robots import Robot, wrap

PURSUIT = "nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController"
PARAMETERS = {
    "controller_plugins": ["Dock", "FollowPath"],
    "goal_checker_plugins": ["rough", "general_goal_checker"],
    "progress_checker_plugins": ["progress_checker"],
    "speed_limit_topic": "slow_down",
    "Dock.plugin": "docking::Creep",
    "FollowPath.plugin": PURSUIT,
    "FollowPath.desired_linear_vel": 0.5,
    "FollowPath.lookahead_dist": 0.6,
    "FollowPath.rotate_to_heading_angular_vel": 1.8,
    "rough.xy_goal_tolerance": 0.5,
    "rough.yaw_goal_tolerance": 3.14,
    "general_goal_checker.xy_goal_tolerance": 0.25,
    "general_goal_checker.yaw_goal_tolerance": 0.25,
}


def flat(stamped):
    position, turn = stamped.pose.position, stamped.pose.orientation
    return position.x, position.y, 2 * math.atan2(turn.z, turn.w)


class Navigator(Robot):
    def __init__(self, name, x, y, yaw=0.0, costmap_radius=0.1, **drive):
        super().__init__(name, 1.0, x, y, yaw, drive={"type": "nav2", **drive})
        self.costmap_radius = costmap_radius
        self.active = self.turning = False
        self.running = None
        self.goals, self.obstacles = [], []
        self.finishes_sooner = self.limit = 0.0

    def add_node(self, peer, name, namespace, parameters):
        node = rclpy.create_node(name, namespace=namespace, context=peer.context)
        node.declare_parameters("", list(parameters.items()))
        peer.executor.add_node(node)
        return node

    def connect_drive(self, node):
        costmap = {"robot_radius": self.costmap_radius, "footprint": "[]", "resolution": 0.05}
        self.costmap = self.add_node(node, "local_costmap", f"/{self.name}/local_costmap", costmap)
        self.node = self.add_node(node, "controller_server", f"/{self.name}", PARAMETERS)
        self.configure()

    def take_limit(self, message):
        own = self.value("FollowPath.desired_linear_vel")
        limit = message.speed_limit * (own / 100 if message.percentage else 1)
        self.limit = self.limit if limit == own else limit

    def configure(self):
        from nav2_msgs.action import FollowPath
        from nav2_msgs.msg import SpeedLimit

        topic = self.value("speed_limit_topic")
        self.node.create_subscription(SpeedLimit, topic, self.take_limit, 10)
        self.action = FollowPath
        self.server = ActionServer(
            self.node,
            FollowPath,
            "follow_path",
            self.execute,
            goal_callback=self.judge,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )

    def crash(self):
        self.server.destroy()
        self.running, self.active = None, False

    def judge(self, goal):
        self.goals.append(goal)
        return GoalResponse.ACCEPT if self.active else GoalResponse.REJECT

    def value(self, name):
        return self.node.get_parameter(name).value

    async def execute(self, goal):
        self.finish("abort")
        done = Future(executor=self.node.executor)
        self.running, self.turning = (goal, done), False
        self.path = [flat(stamped) for stamped in goal.request.path.poses]
        if goal.request.controller_id not in PARAMETERS["controller_plugins"]:
            self.finish("abort", 101)
        elif goal.request.goal_checker_id not in PARAMETERS["goal_checker_plugins"]:
            self.finish("abort", 100)
        code = done.result() if done.done() else await done
        result = self.action.Result()
        if hasattr(result, "error_code"):
            result.error_code = code
        return result

    def finish(self, how, code=0):
        if self.running:
            (goal, done), self.running = self.running, None
            getattr(goal, how)()
            done.set_result(code)

    def step(self, seconds):
        if self.running and self.running[0].is_cancel_requested:
            self.finish("canceled")
        self.command, self.command_age = (self.running and self.control()) or (0.0, 0.0), 0.0
        super().step(seconds)

    def control(self):
        checker = self.running[0].request.goal_checker_id
        left = self.distance_to(*self.path[-1][:2])
        self.turning |= left <= self.value(f"{checker}.xy_goal_tolerance") + self.finishes_sooner
        if self.turning:
            angle = wrap(self.path[-1][2] - self.yaw)
            if abs(angle) <= self.value(f"{checker}.yaw_goal_tolerance"):
                return self.finish("succeed")
            return 0.0, max(-1.8, min(1.8, 5 * angle))
        reach = self.value("FollowPath.lookahead_dist")
        distances = [self.distance_to(x, y) for x, y, _ in self.path]
        ahead = self.path[distances.index(min(distances)) :]
        x, y, _ = next((it for it in ahead if self.distance_to(*it[:2]) >= reach), ahead[-1])
        angle = wrap(math.atan2(y - self.y, x - self.x) - self.yaw)
        nose = (self.x + 0.4 * math.cos(self.yaw), self.y + 0.4 * math.sin(self.yaw))
        if any(math.dist(nose, obstacle) < 0.35 for obstacle in self.obstacles):
            return self.finish("abort", 104)
        if abs(angle) > 2:
            return None
        speed = (self.limit or self.value("FollowPath.desired_linear_vel")) * min(1, left / reach)
        return speed, 2 * speed * math.sin(angle) / self.distance_to(x, y)
