"""Jobs, changes while the node runs, and what outlives it."""

import json
import math
import signal

from geometry_msgs.msg import Point, PoseStamped
from lab import write_fleet
from rclpy.qos import DurabilityPolicy, QoSProfile
from robots import Robot, header, pose
from rubato_fleet.msg import JobList, JobState, SiteState, Stop
from rubato_fleet.srv import AddRobot, ByName, CloseArea, RemoveRobot, SetInService, SubmitJob
from std_srvs.srv import Trigger

HALL = ["......", "......", "......"]
STATIONS = {"dock": [1.5, 1.5], "shelf": [0.3, 1.5, math.pi]}
KEPT = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def at(x, y, frame="map"):
    return Stop(pose=PoseStamped(header=header(0, frame), pose=pose(x, y)))


def corners(*points):
    return [Point(x=float(x), y=float(y)) for x, y in points]


def stages(events, job):
    return [f"{event.stage} {event.stop}" for event in events if event.id == job]


def test_a_job_is_queued_followed_told_to_proceed_and_cancelled(lab):
    robots = [Robot("a", 0.8, 0.3, 0.3), Robot("b", 0.8, 3.3, 0.3, parking=[3.3, 0.3])]
    lab.build(HALL, robots, stations=STATIONS)
    lab.launch()
    events = lab.latest(JobState, "/rubato/job_events", KEPT)
    lists, sites = lab.latest(JobList, "/rubato/jobs"), lab.latest(SiteState, "/rubato/site")
    stops = [Stop(station="dock", until_told=True), Stop(station="shelf", stay=0.5)]

    first = lab.call(SubmitJob, "submit_job", stops=stops)
    second = lab.call(SubmitJob, "submit_job", id="mine", robot="b", stops=stops)
    assert (first.success, first.id, second.id) == (True, "job-1", "mine")
    lab.until(lambda: lists and [job.stage for job in lists[-1].jobs] == ["staying", "going"])
    lab.until(lambda: "is told to proceed" in lists[-1].jobs[1].detail)
    staying = lists[-1].jobs[0]
    assert (staying.robot, staying.station, staying.stay_left) == ("a", "dock", math.inf)
    lab.until(lambda: lab.robot("a").status == "staying")
    assert [station.name for station in sites[-1].stations] == ["dock", "shelf"]
    for fields, cause in [
        ({"stops": [Stop(station="Dock")]}, "there is no station 'Dock'; the site has dock, shelf"),
        ({"stops": [at(1, 1, "odom")]}, "send it in 'map'"),
        ({"stops": [at(math.nan, 1)]}, "not a number"),
        ({"stops": []}, "from 1 to 200 stops"),
        ({"stops": stops, "id": "mine"}, "is open already"),
    ]:
        refused = lab.call(SubmitJob, "submit_job", **fields)
        assert not refused.success
        assert cause in refused.message
    assert refused.code == "conflict"
    off_the_map = corners((1900, 700), (2300, 1800))
    assert lab.call(CloseArea, "close_area", name="far", corners=off_the_map).code == "invalid"

    assert lab.call(ByName, "cancel_job", name="mine").success
    assert lab.call(ByName, "proceed", name="job-1").success
    lab.until(lambda: "done 1" in stages(events, "job-1"))
    lab.until(lambda: lab.robot("b").status == "idle" and robots[1].distance_to(3.3, 0.3) < 0.1)

    assert stages(events, "job-1")[:4] == ["queued 0", "going 0", "staying 0", "going 1"]
    assert [event.event for event in events] == sorted({event.event for event in events})
    assert stages(events, "mine")[-1] == "cancelled 0"
    lab.assert_at({"a": (0.3, 1.5)})


def test_changes_and_jobs_outlive_a_kill(lab):
    a, b, c = Robot("a", 0.8, 0.3, 0.3), Robot("b", 0.8, 3.3, 0.3), Robot("c", 0.8, 0.9, 1.5)
    lab.build(HALL, [a, b, c], stations=STATIONS)
    write_fleet(lab.folder, HALL, [a, b], STATIONS)
    lab.launch()
    for text, cause in [
        ("{name: c, radius: 0.1}", "needs 'speed'"),
        ("{name: a, radius: 0.1, speed: 1}", "the fleet file has a robot 'a'"),
        ("{name: c, radius: 0.1, speed: 1, pose: {topic: /a/odom}}", "a and c share"),
        ("{name: c, radius: 3, speed: 1}", "too large"),
        ("c", "give the name of a robot that was removed"),
    ]:
        assert cause in lab.call(AddRobot, "add_robot", robot=text).message

    assert lab.call(AddRobot, "add_robot", robot=json.dumps(c.fleet_entry())).success
    assert lab.call(SetInService, "set_in_service", name="a", in_service=False).success
    assert "is still seen at" in lab.call(RemoveRobot, "remove_robot", name="b").message
    assert lab.call(RemoveRobot, "remove_robot", name="b", force=True).success
    spill = corners((1.9, 0.7), (2.3, 1.8))
    assert lab.call(CloseArea, "close_area", name="spill", corners=spill).success
    stops = [Stop(station="dock", until_told=True), at(2.7, 1.5)]
    assert lab.call(SubmitJob, "submit_job", id="own", stops=stops).success
    events = lab.latest(JobState, "/rubato/job_events", KEPT)
    lab.until(lambda: "staying 0" in stages(events, "own"))

    lab.end(lab.process, signal.SIGKILL)
    lab.launch(wait_for=None)
    expected = [("a", "out_of_service"), ("c", "paused")]
    lab.until(lambda: lab.state and [(r.name, r.status) for r in lab.state.robots] == expected)
    lab.until(lambda: "it was removed, but is seen at" in lab.diagnoses["b"])
    commands, lowest = a.commands, c.y
    assert lab.call(AddRobot, "add_robot", robot="b").success
    assert lab.call(Trigger, "resume").success
    assert lab.call(ByName, "proceed", name="own").success
    while "done 1" not in stages(events, "own"):
        assert lab.process.poll() is None
        lab.run_for(0.05)
        lowest = min(lowest, c.y)

    assert lowest < 0.5, "it went round the area"
    assert a.commands == commands
    assert lab.robot("b").status == "idle"
    assert lab.call(ByName, "reopen_area", name="spill").success
    lab.assert_at({"c": (2.7, 1.5)})


def test_a_robot_that_is_off_after_a_kill_is_kept_clear_of(lab):
    a, b = Robot("a", 0.8, 0.3, 0.3, start=[0.3, 0.3]), Robot("b", 0.8, 3.3, 0.3, math.pi)
    quick = ["-p", "startup_timeout:=1"]
    lab.start(["......", "..@@.."], [a, b], *quick)
    lab.arrive({"a": (1.5, 0.9)})
    lab.run_for(1.5)

    lab.end(lab.process, signal.SIGKILL)
    a.silent = True
    lab.launch(*quick, wait_for=None)
    lab.until(lambda: lab.state and lab.robot("b").status == "idle")
    lab.send_goal("b", 0.3, 0.9)

    lab.until(lambda: lab.robot("b").detail.startswith("a blocks the only way; switch it on"))
    assert "it was last known to be at (1.5, 0.9)" in lab.log
    assert not lab.world.contacts


def test_no_change_ends_the_node_or_keeps_it_from_starting_again(lab):
    a, b = Robot("a", 0.8, 0.3, 0.3), Robot("b", 0.8, 3.3, 0.3)
    lab.start(HALL, [a, b])
    spare = "{name: spare, radius: 0.1, speed: 1, %s}"

    def add(text):
        return lab.call(AddRobot, "add_robot", robot=text).message

    assert "is added" in add(spare % "drive: {topic: /s/cmd}")
    for name in "spare", "b":
        assert lab.call(RemoveRobot, "remove_robot", name=name, force=True).success
    assert "b and spare share" in add(spare % "pose: {topic: /b/odom}")
    assert "another type" in add(spare % "pose: {topic: /a/cmd_vel}")
    assert "another type" in add(spare % "drive: {topic: /s/cmd, type: twist_stamped}")
    assert "is added" in add("{name: loan, radius: 0.1, speed: 1, drive: {topic: /s/cmd}}")
    assert "loan and spare share" in add("spare")

    lab.end(lab.process, signal.SIGKILL)
    lab.launch("-p", "startup_timeout:=1", wait_for=None)
    lab.until(lambda: lab.state and [robot.name for robot in lab.state.robots] == ["a", "loan"])
    assert "give the name of a robot that was removed" in add("spare")
