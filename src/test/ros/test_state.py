"""Where the node's state is, who may have it, and what happens when it cannot be saved."""

import shutil
import signal
from pathlib import Path

import pytest
from robots import Robot
from rubato_fleet.msg import JobList, JobState, SiteState, Stop
from rubato_fleet.srv import ByName, CloseArea, SubmitJob
from std_srvs.srv import Trigger
from test_site import HALL, KEPT, STATIONS, corners, stages

RELEASED = Path(__file__).parents[1] / "resources" / "rubato" / "released" / "state"


def java_hash(text):
    total = 0
    for character in text:
        total = (31 * total + ord(character)) % 2**32
    return f"{total:x}"


def closed_areas(lab):
    sites = lab.latest(SiteState, "/rubato/site")
    lab.until(lambda: sites)
    return [area.name for area in sites[-1].closed_areas]


@pytest.mark.parametrize("goal_file", [True, False])
def test_what_the_files_of_the_last_release_hold_is_found(lab, goal_file):
    robots = [Robot("a", 0.8, 0.3, 0.3), Robot("c", 0.8, 1.5, 1.5), Robot("d", 0.8, 1.5, 0.3)]
    lab.build(HALL, robots)
    shutil.copytree(RELEASED, lab.folder, dirs_exist_ok=True)
    (lab.folder / "rubato").mkdir()
    in_home = lab.folder / "rubato" / f"rubato-{java_hash(str(lab.fleet_file))}.floor"
    shutil.copy(RELEASED / "without-goal-file.floor", in_home)
    events = lab.latest(JobState, "/rubato/job_events", KEPT)

    arguments = ["-p", f"goal_file:={lab.folder / 'goals.json'}"] if goal_file else []
    lab.launch(*arguments, wait_for=None)

    expected = [("a", "out_of_service"), ("d", "paused"), ("c", "paused")]
    lab.until(lambda: lab.state and [(r.name, r.status) for r in lab.state.robots] == expected)
    assert closed_areas(lab) == ["spill"]
    [database] = lab.folder.rglob("site.db")
    assert database.parents[1] == (lab.folder if goal_file else in_home.parent)
    if goal_file:
        assert lab.call(Trigger, "resume").success
        assert lab.call(ByName, "proceed", name="job-1").success
        lab.until(lambda: "done 0" in stages(events, "Küche") and not lab.robot("d").has_goal)
        lab.assert_at({"c": (0.9, 0.9), "d": (2.1, 0.3)})


def test_a_second_node_is_refused_and_a_moved_fleet_file_keeps_its_state(lab):
    lab.start(HALL, [Robot("a", 0.8, 0.3, 0.3)])
    assert lab.call(CloseArea, "close_area", name="spill", corners=corners((2, 1), (3, 2))).success

    second = lab.spawn("node", "--ros-args", "-p", f"fleet_file:={lab.fleet_file}")
    lab.until(lambda: second.poll() is not None)
    assert second.returncode == 2
    assert f"in use by the node rubato of domain {lab.domain}" in lab.log
    assert f"process {lab.process.pid}" in lab.log

    lab.end(lab.process, signal.SIGKILL)
    lab.fleet_file = lab.fleet_file.rename(lab.folder / "moved.yaml")
    lab.launch()
    assert "the area 'spill' is still closed" in lab.log


def test_while_its_volume_is_gone_it_takes_no_work_and_then_recovers(lab):
    volume, away = lab.folder / "volume", lab.folder / "away"
    volume.mkdir()
    arguments = ["-p", f"state_dir:={volume / 'state'}"]
    lab.build(HALL, [Robot("a", 0.8, 0.3, 0.3)], stations=STATIONS)
    lab.launch(*arguments)
    volume.rename(away)

    assert lab.call(SubmitJob, "submit_job", stops=[Stop(station="dock")]).code == "unavailable"
    assert "nothing is being saved" in lab.start_move({"a": (3.3, 0.3)}).refused[0].reason
    assert lab.call(Trigger, "pause").success
    closed = lab.call(CloseArea, "close_area", name="spill", corners=corners((2, 1), (3, 2)))
    assert closed.success
    assert "but nothing is being saved" in closed.message
    assert not lab.call(Trigger, "resume").success
    lab.until(lambda: "nothing is being saved" in lab.diagnoses.get(str(volume / "state"), ""))
    away.rename(volume)
    lab.until(lambda: "everything is saved again" in lab.log)

    lab.end(lab.process, signal.SIGKILL)
    lab.launch(*arguments, wait_for="paused")
    jobs = lab.latest(JobList, "/rubato/jobs")
    lab.until(lambda: jobs)
    assert (closed_areas(lab), jobs[-1].jobs) == (["spill"], [])
