"""A fleet that is planned in rounds."""

from robots import Robot
from rubato_fleet.msg import CourseList

HALL = ["........", "........", "........"]


def test_a_goal_that_comes_into_a_crowd_is_planned_in_windows(lab):
    robots = [Robot("a", 0.3, 0.3, 0.3), Robot("b", 0.3, 0.3, 1.5), Robot("c", 0.8, 4.5, 0.9)]
    lab.build(HALL, robots)
    lab.launch("-p", "crowd:=2")
    courses = lab.latest(CourseList, "/rubato/courses")

    def planners():
        return {course.robot: course.planner for course in courses[-1].courses} if courses else {}

    lab.start_move({"a": (4.5, 0.3), "b": (4.5, 1.5)})
    lab.until(lambda: planners() == {"a": "ls-rmstar", "b": "ls-rmstar", "c": ""})
    lab.arrive({"c": (0.3, 0.9)})

    assert planners()["c"] == "crowd"
    lab.until(lambda: all(lab.robot(name).status == "idle" for name in "abc"))
    lab.assert_at({"a": (4.5, 0.3), "b": (4.5, 1.5)})
