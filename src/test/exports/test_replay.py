"""The replay page in a real browser."""

import shutil

import pytest
from command import ROOT, rubato
from playwright.sync_api import expect, sync_playwright

QUIET = [f"--disable-{what}" for what in ("background-networking", "component-update", "sync")]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def open_page(browser):
    """Opens a file offline, and fails if the page raises an error or asks for anything else."""
    page = browser.new_page(offline=True, reduced_motion="reduce")
    mishaps = []
    page.on("pageerror", mishaps.append)
    page.on("request", lambda it: it.is_navigation_request() or mishaps.append(it.url))
    yield lambda path: page.goto(path.as_uri()) and page
    page.close()
    assert not mishaps


@pytest.fixture(scope="module")
def faulty_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("replay")
    fleet = shutil.copy(ROOT / "config" / "warehouse.yaml", folder / "<b>&amp;.yaml")
    rubato(
        "simulate", fleet, "--stalls", "--pushes", "--endless", 40, "--replay", folder / "r.html"
    )
    return folder / "r.html"


def floor(page):
    return page.evaluate("document.getElementById('robots').toDataURL()")


def test_it_plays_and_scrubs_by_keyboard(open_page, faulty_run):
    page = open_page(faulty_run)
    at_start = floor(page)

    for key in ["ArrowRight"] * 5 + ["ArrowLeft"]:
        page.keyboard.press(key)
    expect(page.locator("#clock")).to_contain_text("4.0 /")
    assert floor(page) != at_start
    speed = float(page.input_value("#speed"))
    page.keyboard.press("+")
    assert float(page.input_value("#speed")) == 2 * speed
    page.keyboard.press("Space")
    expect(page.locator("#clock")).not_to_contain_text("4.0 /")
    page.keyboard.press("End")

    expect(page.locator("#names span")).to_have_text(["idle"] * 10)
    expect(page.locator("#play")).to_have_text("Play")


def test_it_shows_who_waits_for_whom_and_marks_replans_and_faults(open_page, faulty_run):
    page = open_page(faulty_run)
    histories = page.evaluate("robots.map(robot => robot.doing)")
    robot, time, whom = next(
        (robot, time, whom)
        for robot, history in enumerate(histories)
        for time, (_, whom) in history
        if whom
    )

    page.evaluate("t => show(t)", time)
    expect(page.locator("#names span").nth(robot)).to_have_text(f"waiting for {whom}")
    stall = page.get_by_role("button", name="stalls for").first
    stall.click()

    expect(page.locator("#clock")).to_contain_text(stall.inner_text().split()[0])
    expect(page.locator("#notes")).to_contain_text("planned")
    expect(page.locator("h1 span")).to_have_text("<b>&amp;.yaml")


def test_it_holds_200_robots(open_page, tmp_path):
    rubato("bench", "driving", "--robots", 200, "--runs", 0, "--seconds", 0, "--out", tmp_path)
    first_good_plan = ["--planner", "anytime", "--inflation", 1.5, "--time-limit", 60]
    rubato("simulate", tmp_path / "fleet.yaml", *first_good_plan, "--replay", tmp_path / "r.html")
    page = open_page(tmp_path / "r.html")

    page.keyboard.press("End")

    expect(page.locator("#names span")).to_have_text(["idle"] * 200)
    assert (tmp_path / "r.html").stat().st_size < 25e6
