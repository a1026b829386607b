"""Kinds, priorities, actions, loads and batteries."""

import math
import signal

from rclpy.qos import qos_profile_sensor_data
from robots import Robot
from rubato_fleet.msg import ActionState, JobList, SiteState, Stop
from rubato_fleet.srv import AnswerAction, ByName, SetLoad, SetPriority, SubmitJob
from sensor_msgs.msg import BatteryState
from std_srvs.srv import Trigger

HALL = ["......", "......", "......"]
STATIONS = {"dock": [[1.5, 1.5], [2.7, 1.5]], "plug": [0.3, 1.5]}


def test_an_action_is_asked_once_though_the_node_is_killed(lab):
    robots = [Robot("a", 0.8, 0.9, 0.3, kind="cart"), Robot("b", 0.8, 3.3, 0.3, kind="tug")]
    lab.build(HALL, robots, stations=STATIONS)
    actions = lab.latest(ActionState, "/rubato/actions", 10)
    lists = lab.latest(JobList, "/rubato/jobs")
    lab.launch()
    stops = [Stop(station="dock", action="pick"), Stop(station="plug", action="drop")]
    assert lab.call(SubmitJob, "submit_job", stops=stops, kind=["crane"]).code == "not_found"
    assert lab.call(SubmitJob, "submit_job", stops=stops, due="noon").code == "invalid"
    assert lab.call(SubmitJob, "submit_job", id="j", stops=stops, kind=["tug"], due="1").success
    assert lab.call(SetPriority, "set_priority", job="j", priority=-3).success
    lab.until(lambda: actions)
    [asked] = actions
    assert (asked.state, asked.name, asked.robot, asked.station) == ("asked", "pick", "b", "dock")
    assert min(robots[1].distance_to(*spot) for spot in STATIONS["dock"]) < 0.13

    lab.end(lab.process, signal.SIGKILL)
    lab.launch(wait_for="paused")
    lab.until(lambda: lists[-1].jobs[0].action_state == "unsure" and lists[-1].jobs[0].late)
    assert lists[-1].jobs[0].priority == -3
    assert lab.call(Trigger, "resume").success
    assert lab.call(AnswerAction, "answer_action", job="j", answer="maybe").code == "invalid"
    assert lab.call(AnswerAction, "answer_action", job="j", id=asked.id, answer="done").success
    lab.until(lambda: lab.robot("b").loaded)
    assert lab.call(ByName, "cancel_job", name="j").success
    assert lab.call(SetLoad, "set_load", robot="b", loaded=False).success
    lab.until(lambda: not lab.robot("b").loaded)

    assert [one.name for one in actions if one.state == "asked"] == ["pick"]


def test_a_robot_charges_by_what_it_reports_and_not_by_the_files_charge(lab):
    battery = {"driving": 600, "charging": 3000, "charge": 1}
    robots = [Robot("a", 0.8, 0.9, 0.3, battery=battery), Robot("b", 0.8, 3.3, 0.3)]
    lab.build(HALL, robots, stations=STATIONS)
    lab.fleet_file.write_text(lab.fleet_file.read_text()[:-1] + ', "chargers": "plug"}')
    sites = lab.latest(SiteState, "/rubato/site")
    lab.launch(wait_for=None)
    lab.until(lambda: lab.state and lab.state.robots)
    assert lab.robot("a").charge < 0.2
    assert math.isnan(lab.robot("b").charge)

    reports = lab.publisher(BatteryState, "/a/battery_state", qos_profile_sensor_data)
    lab.node.create_timer(0.2, lambda: reports.publish(BatteryState(percentage=35.0)))
    lab.until(lambda: lab.robot("a").status == "charging" and lab.robot("a").charge > 0.3)
    lab.assert_at({"a": (0.3, 1.5)})
    assert [(one.name, one.robot) for one in sites[-1].chargers] == [("plug", "a")]
