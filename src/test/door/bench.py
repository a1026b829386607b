"""Measures `rubato serve`: what open pages cost a large fleet, and queries of a long history."""

import argparse
import json
import random
import shutil
import sqlite3
import tempfile
import threading
import time
from contextlib import closing, suppress
from http.client import HTTPException
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright
from served import ROOT, Served

WARM_UP_SECONDS = 30

COUNT_FRAMES = """() => {
  window.frames_at = [];
  const count = (millis) => { frames_at.push(millis); requestAnimationFrame(count); };
  requestAnimationFrame(count);
}"""

# Its promise gives the time of the frame after the one that first has a text.
AWAIT_TEXT = """(text) => { window.shown = new Promise((done) => {
  const look = () => requestAnimationFrame(
    document.getElementById("panel").textContent.includes(text) ? () => done(Date.now()) : look);
  look();
}); }"""

QUERIES = [
    "/history/figures?from=2020-01-01T00:00:00Z",
    "/history/figures",
    "/history/events?robot=none",
    "/history/events?job=order-3",
    "/history/events?kind=paused",
    "/history/events?to=2020-01-01T00:00:00Z",
    "/jobs?robot=none",
    "/jobs?by=ended&robot=none",
    "/jobs?by=ended&limit=1000",
    "/jobs?stage=queued",
    "/jobs/order-3",
]


class Launched(Served):
    """With the JVM's options that users get."""

    def command(self, *arguments):
        return [ROOT / "bin" / "rubato", *map(str, arguments)]


def in_background(work):
    def until_the_site_stops():
        with suppress(OSError, HTTPException):
            work()

    threading.Thread(target=until_the_site_stops, daemon=True).start()


def keep_busy(site, seed, reached):
    """Gives each robot a new goal as its last ends. Its goals are the same in each run."""
    places = sorted({tuple(end) for lane in site.get("/map")["lanes"] for end in lane})
    draws = {}
    for _, event in site.events("?after=0"):
        if event["kind"] in ("goal_reached", "goal_refused"):
            robot = event["robot"]
            if event["kind"] == "goal_reached":
                reached.append(time.monotonic())
            draw = draws.setdefault(robot, random.Random(f"{seed} {robot}"))
            site.open("PUT", f"/api/v1/robots/{robot}/goal", {"at": draw.choice(places)}).close()


def read_as_a_page(site):
    with site.open("GET", "/api/v1/live") as stream:
        while stream.read1(1 << 20):
            pass


def delays(site, page):
    """Seconds from asking for an area to be closed until the page shows that."""
    for number, corners in enumerate(site.get("/map")["walls"][:30]):
        name = f"shelf-{number:02}"
        page.evaluate(AWAIT_TEXT, name)
        asked = time.time()
        site.open("PUT", f"/api/v1/areas/{name}", {"corners": corners}).close()
        yield page.evaluate("shown") / 1000 - asked
        site.open("DELETE", f"/api/v1/areas/{name}").close()
        time.sleep(0.5 + number % 7 / 30)


def warehouse(robots, seed):
    """Twenty rows of ten shelves with aisles for one robot, and an open floor at each end."""
    aisle, shelves = "." * 159, "." * 25 + ".".join(["#" * 10] * 10) + "." * 25
    rows = [aisle] + [shelves, shelves, aisle] * 20
    free = [[x + 0.5, y + 0.5] for y, row in enumerate(rows) for x, c in enumerate(row) if c == "."]
    draw = random.Random(seed)
    trips = zip(draw.sample(free, robots), draw.sample(free, robots), strict=True)
    kind = {"radius": 0.2, "speed": 1, "turn_rate": 10, "acceleration": 10}
    return {
        "map": {"cell": 1, "rows": rows},
        "robots": [
            {"name": f"r{number}", **kind, "start": start, "goal": goal}
            for number, (start, goal) in enumerate(trips)
        ],
    }


def pages(folder, options):
    fleet = warehouse(options.robots, options.seed)
    site = Launched(folder, "--state", folder / "state", fleet=fleet, speed=1)
    try:
        reached, begun = [], time.monotonic()
        in_background(lambda: keep_busy(site, options.seed, reached))
        for _ in range(options.streams):
            in_background(lambda: read_as_a_page(site))
        with sync_playwright() as playwright:
            page = None
            if options.browser:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1440, "height": 900})
                page.goto(site.link)
                page.wait_for_timeout(1000 * WARM_UP_SECONDS)
                page.evaluate(COUNT_FRAMES)
            time.sleep(begun + options.seconds - time.monotonic())
            print(f"{len(reached)} goals reached in {options.seconds} s")
            if page:
                seconds = [int(millis // 1000) for millis in page.evaluate("frames_at")]
                rates = [seconds.count(one) for one in range(seconds[0] + 1, seconds[-1])]
                print(f"frames a second: median {median(rates)}, worst {min(rates)}")
                took = list(delays(site, page))
                print(f"a change on screen: median {median(took):.2f} s, worst {max(took):.2f} s")
    finally:
        site.stop()


def fill(database, events):
    """Thirty days of jobs for 600 robots, with four events each."""
    step = 30 * 86_400 * 10**6 // events
    first = int(time.time() * 1e6) - events * step
    stages = ["queued", "going", "staying", "done"]

    def event(number):
        job, stage = divmod(number, 4)
        facts = {"job": f"order-{job}", "stop": 0, "station": "press", "detail": ""}
        what = (f"job_{stages[stage]}", f"r{job % 600}", json.dumps(facts, separators=(",", ":")))
        return number + 1, first + number * step, "wms", *what, f"order-{job} is {stages[stage]}"

    def job(number):
        text = json.dumps({"id": f"order-{number}", "stops": [{"at": "press", "stay": 5}]})
        times = [first + (4 * number + stage) * step for stage in (0, 1, 3)]
        return f"order-{number}", text, *times, f"r{number % 600}", 4 * number + 4

    database.execute("DELETE FROM events")
    database.executemany("INSERT INTO events VALUES (?,?,?,?,?,?,?)", map(event, range(events)))
    database.executemany(
        "INSERT INTO jobs VALUES (NULL, ?, ?, 'wms', ?, ?, ?, 'done', ?, 0, '', ?, 'site', '', 0)",
        map(job, range(events // 4)),
    )
    database.execute("UPDATE counters SET value = ? WHERE name IN ('last_event', 'told')", [events])
    database.commit()


def history(folder, options):
    site = Launched(folder, "--state", folder / "state", speed=1)
    site.stop()
    with closing(sqlite3.connect(folder / "state" / "site.db")) as database:
        fill(database, options.events)
    site.start()
    try:
        for query in QUERIES:
            took = []
            for _ in range(5):
                asked = time.monotonic()
                with site.open("GET", f"/api/v1{query}") as response:
                    response.read()
                    assert response.status == 200
                took.append(time.monotonic() - asked)
            print(f"median {median(took):.2f} s, worst {max(took):.2f} s: {query}")
    finally:
        site.stop()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["pages", "history"])
    parser.add_argument("--robots", type=int, default=600)
    parser.add_argument("--streams", type=int, default=0, help="clients that read as a page does")
    parser.add_argument("--browser", action="store_true", help="also open the page in Chromium")
    parser.add_argument("--seconds", type=int, default=240)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--events", type=int, default=1_000_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        (pages if options.what == "pages" else history)(Path(folder), options)


if __name__ == "__main__":
    main()
