"""What the node says of its planning."""

import math

from diagnostic_msgs.msg import DiagnosticArray
from robots import Robot
from rubato_fleet.msg import CourseList, JobList, Stop
from rubato_fleet.srv import SubmitJob

HALL = ["........", ".######.", "........"]
STATIONS = {"west": [0.3, 0.9], "east": [4.5, 0.9]}


def test_jobs_in_conflict_are_planned_by_ls_rmstar_and_forecast_to_their_ends(lab):
    robots = [Robot("a", 0.8, 0.9, 0.3), Robot("b", 0.8, 3.9, 0.3)]
    lab.build(HALL, robots, stations=STATIONS)
    lab.launch("-p", "planner:=ls-rmstar")
    courses = lab.latest(CourseList, "/rubato/courses")
    lists = lab.latest(JobList, "/rubato/jobs")
    values = {}
    lab.node.create_subscription(
        DiagnosticArray,
        "/diagnostics",
        lambda message: values.update(
            {value.key: value.value for status in message.status for value in status.values}
        ),
        5,
    )

    for robot, stations in [("a", ["east", "west"]), ("b", ["west", "east"])]:
        stops = [Stop(station=station, stay=1.0) for station in stations]
        assert lab.call(SubmitJob, "submit_job", robot=robot, stops=stops).success

    def forecasts():
        return [job.seconds_to_go for job in lists[-1].jobs] if lists else []

    lab.until(lambda: len(forecasts()) == 2 and not any(map(math.isnan, forecasts())))
    assert all(10 < seconds < 60 for seconds in forecasts())
    lab.until(lambda: float(values.get("of these, settled by LS-rM*", 0)) > 0)
    assert [course.planner for course in courses[-1].courses] == ["ls-rmstar", "ls-rmstar"]
