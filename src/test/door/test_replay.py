"""The replay page in a real browser."""

import json
import math
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect
from served import ODD, ROOT, command


def rubato(*arguments):
    ended = subprocess.run(command(*arguments), capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


@pytest.fixture
def open_page(browser):
    """Opens a file offline, and fails if the page raises an error or asks for anything else."""
    page = browser.new_page(offline=True, reduced_motion="reduce")
    mishaps = []
    page.on("pageerror", mishaps.append)
    page.on(
        "request",
        lambda it: (
            it.is_navigation_request() or it.url.startswith("data:") or mishaps.append(it.url)
        ),
    )
    yield lambda path: page.goto(path.as_uri()) and page
    page.close()
    assert not mishaps


def tab(page, name):
    page.locator("#tabs").get_by_role("button", name=name).click()


def seek(page, time):
    page.locator("#scrub").evaluate("(it, time) => { it.value = time; it.oninput(); }", time)


def pictures(file):
    """Yields the time and the parts of each."""
    [text] = re.findall(r'id="recording">(.*?)</script>', file.read_text())
    parts = {}
    for patch in json.loads(text)["patches"]:
        parts = parts | patch["set"]
        yield patch["t"], parts


def test_it_plays_and_scrubs_by_keyboard_and_marks_faults(open_page, tmp_path):
    fleet = shutil.copy(ROOT / "config" / "warehouse.yaml", tmp_path / "<b>&amp;.yaml")
    rubato(
        "simulate", fleet, "--stalls", "--pushes", "--endless", 40, "--replay", tmp_path / "r.html"
    )
    page = open_page(tmp_path / "r.html")
    expect(page.locator("#name")).to_have_text("<b>&amp;.yaml")
    stall = page.get_by_role("button", name="stalls for").first
    stall.click()
    expect(page.locator("#clock")).to_have_text(stall.locator("time").inner_text())
    assert page.locator("#marks i").count() > 0

    tab(page, "Robots")
    for key in ["Home"] + ["ArrowRight"] * 5 + ["ArrowLeft", "+"]:
        page.keyboard.press(key)
    expect(page.locator("#clock")).to_have_text("0:04.0")
    assert page.input_value("#speed") == "2"
    page.locator("button.row").first.click()
    page.keyboard.press("Space")
    expect(page.locator("#clock")).not_to_have_text("0:04.0")
    page.keyboard.press("End")

    expect(page.locator("button.row .chip")).to_have_text(["Idle"] * 10)
    expect(page.locator("#play")).to_have_text("Play")


def test_labels_agree_with_what_robots_do(open_page, tmp_path):
    fleet = (
        (ROOT / "config" / "jobs.yaml").read_text().replace("id: bolts", f"id: '</script>{ODD}'")
    )
    (tmp_path / "jobs.yaml").write_text(fleet)
    rubato("simulate", tmp_path / "jobs.yaml", "--replay", tmp_path / "r.html")
    page = open_page(tmp_path / "r.html")
    page.set_viewport_size({"width": 360, "height": 640})
    times, began = {}, {}

    for time, parts in pictures(tmp_path / "r.html"):
        for number, name in enumerate(["ant", "bee", "cow"]):
            robot, at = parts[f"robot/{name}"], parts["poses"][number][:2]
            status, since, where = began.get(name, ("", 0, at))
            if robot["status"] != status:
                began[name] = (robot["status"], time, at)
            elif status != "driving":
                assert math.dist(at, where) < 150, f"{name} moves while it is {status} at {time}"
                if time > since + 1:
                    times.setdefault(status, (time, number, robot))

    assert page.locator("#marks i").count() == 0, "a stay is no fault"
    expect(page.locator(".events")).not_to_contain_text("goal")
    expect(page.locator(".events")).to_contain_text(f"has done </script>{ODD}")
    tab(page, "Robots")
    time, number, robot = times["waiting"]
    seek(page, time + 0.01)
    expect(page.locator("button.row").nth(number)).to_contain_text(
        re.compile(f"Waiting.*{robot['waits_for']['text'][1:]}")
    )
    time, number, robot = times["staying"]
    seek(page, time + 0.01)
    expect(page.locator("button.row").nth(number)).to_contain_text(
        re.compile("At a stopAt (press|packing)")
    )
    tab(page, "Jobs")
    expect(page.locator("#panel")).to_contain_text(robot["job"])
    for part in ("#play", "#scrub", "#speed"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_it_says_when_a_robot_arrived_and_that_it_had_to_leave_its_goal(open_page, tmp_path):
    robots = [
        {"name": "a", "radius": 0.2, "speed": 0.3, "start": [0.5, 0.5]},
        {"name": "b", "radius": 0.2, "speed": 1, "start": [4.5, 0.5], "goal": [5.5, 0.5]},
    ]
    jobs = [
        {"robot": "a", "stops": [{"at": [1.5, 0.5], "stay": 10}, {"at": [5.5, 0.5], "stay": 5}]}
    ]
    fleet = {"map": {"cell": 1, "rows": ["........"]}, "robots": robots, "jobs": jobs}
    (tmp_path / "f.yaml").write_text(json.dumps(fleet))
    said = rubato("simulate", tmp_path / "f.yaml", "--replay", tmp_path / "r.html")
    page = open_page(tmp_path / "r.html")

    expect(page.locator(".events")).to_contain_text("b has reached its goal")
    tab(page, "Robots")
    seek(
        page,
        next(t for t, parts in pictures(tmp_path / "r.html") if parts["robot/b"]["arrived_at"]),
    )
    expect(page.locator("button.row").last).to_contain_text("Arrived at 0:0")
    page.keyboard.press("End")
    expect(page.locator("button.row").last).to_contain_text("Moved off the goal that it reached")
    assert abs(float(re.search(r"lateness (\S+) s", said)[1])) < 1


def test_it_holds_200_robots(open_page, tmp_path):
    rubato("bench", "driving", "--robots", 200, "--runs", 0, "--seconds", 0, "--out", tmp_path)
    first_good_plan = ["--planner", "anytime", "--inflation", 1.5, "--time-limit", 60]
    rubato("simulate", tmp_path / "fleet.yaml", *first_good_plan, "--replay", tmp_path / "r.html")
    page = open_page(tmp_path / "r.html")

    page.keyboard.press("End")

    expect(page.locator("#legend")).to_contain_text("Idle 200")
    assert (tmp_path / "r.html").stat().st_size < 25e6
