"""The live page in a real browser."""

import http.server
import signal
import threading

import pytest
from playwright.sync_api import expect
from served import FLEET, ODD, SHIFT, eventually, segment

expect.set_options(timeout=30_000)


@pytest.fixture
def visit(browser):
    """Opens a page, and fails if it raises an error, opens an alert or asks another server."""
    contexts, mishaps = [], []

    def visit(url, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", mishaps.append)
        page.on("dialog", mishaps.append)
        own = url.split("#")[0]
        page.on("request", lambda it: own in it.url or mishaps.append(it.url))
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not mishaps


def press(within, name):
    within.get_by_role("button", name=name, exact=True).first.click()


def confirm(page, name):
    press(page.get_by_role("dialog"), name)
    expect(page.get_by_role("dialog")).to_have_count(0)


def pixel(page, site, x, y):
    """Where a point of the map is on the screen, while the whole map is shown."""
    (left, bottom), (right, top) = site.get("/map")["bounds"]
    box = page.locator("#map").bounding_box()
    scale = 0.94 * min(box["width"] / (right - left), (box["height"] - 92) / (top - bottom))
    return (
        box["x"] + box["width"] / 2 + scale * (x - (left + right) / 2),
        box["y"] + box["height"] / 2 - scale * (y - (bottom + top) / 2),
    )


def card(page):
    return page.get_by_label("Picked robot")


def test_an_operator_runs_a_shift_by_mouse(site, visit):
    page = visit(site.link)
    expect(page.get_by_text("Nothing needs a person")).to_be_visible()
    assert "token" not in page.url

    press(page, "Close an area")
    page.mouse.move(*pixel(page, site, 5, 2))
    page.mouse.down()
    page.mouse.move(*pixel(page, site, 6, 3), steps=3)
    page.mouse.up()
    page.get_by_label("Name").fill(ODD)
    confirm(page, "Close the area")
    page.mouse.click(*pixel(page, site, 0.5, 4.5))
    press(card(page), "Send…")
    page.mouse.click(*pixel(page, site, 8.6, 2.4))
    expect(card(page)).to_contain_text(f"closed area '{ODD}' blocks the only way")
    expect(card(page).locator(".chip")).to_have_text("Waiting")
    press(page.locator(".alert"), "Reopen")
    assert site.get("/areas")["areas"], "it asks first"
    confirm(page, "Reopen")
    expect(card(page)).to_contain_text("Arrived at")
    assert site.get("/robots/ant")["pose"][:2] == pytest.approx([8.5, 2.5], abs=0.06)

    press(page, "New job")
    page.mouse.click(*pixel(page, site, 3.5, 0.5))
    page.get_by_label("Stay at stop 1").select_option("until_told")
    press(page, "Add stop")
    page.get_by_label("Name, if you want one").fill(ODD)
    press(page, "Queue the job")
    expect(page.locator(".stops")).to_have_text(f"{ODD} → store")
    page.get_by_role("button", name="Overview").click()
    expect(page.locator(".alert")).to_contain_text(f"bee waits at {ODD}")
    press(page.locator(".alert"), "Proceed")
    expect(page.get_by_role("dialog")).to_contain_text("Let bee leave?")
    confirm(page, "Proceed")
    expect(page.locator(".events")).to_contain_text(f"bee has done {ODD}")
    expect(page.locator(".events")).to_contain_text("is open again by console")

    press(page, "History")
    expect(page.locator(".tiles b").first).to_have_text("1")
    with page.expect_download() as download:
        press(page, "jobs as CSV")
    assert f"'{ODD},done,bee,console" in download.value.path().read_text()
    assert page.locator("img").count() == 0


def test_an_operator_sees_to_an_action_a_load_and_a_priority(serve, visit):
    site = serve(fleet=SHIFT)
    page = visit(site.link)
    press(page, "New job")
    page.mouse.click(*pixel(page, site, 3.5, 4.5))
    page.get_by_label("Stay at stop 1").select_option("until_told")
    page.get_by_label("Action at stop 1").select_option("pick")
    page.get_by_label("Kind", exact=True).select_option("tug")
    press(page, "Queue the job")
    site.robot("bee", lambda it: it["loaded"])
    stops = [{"at": "press", "action": ODD, "stay": 600}]
    site.do("POST", "/jobs", {"id": "next", "kind": "tug", "stops": stops})
    page.get_by_role("button", name="Priority").nth(1).click()
    page.get_by_role("dialog").get_by_label("Priority").fill("2")
    confirm(page, "Set it")
    expect(page.get_by_text("priority 2 · for tug")).to_be_visible()

    press(page, "Proceed")
    confirm(page, "Proceed")
    page.get_by_role("button", name="Overview").click()
    press(page.locator(".alert"), "It is unloaded")
    confirm(page, "It is unloaded")
    eventually(lambda: site.get("/jobs/next")["action"])
    site.do("POST", "/jobs/next/action", {"answer": "failed", "message": ODD})
    expect(page.locator(".alert")).to_contain_text(f"The action '{ODD}' of bee at press has failed")
    press(page.locator(".alert"), "Skip")
    confirm(page, "Skip")
    expect(page.locator(".alert")).to_have_count(0)

    press(page, "Robots")
    expect(page.get_by_text("At the charger plug")).to_be_visible()
    assert page.locator("img").count() == 0


def test_the_fleet_is_changed_and_paused_by_keyboard(site, visit):
    page = visit(site.link)

    def enter(name):
        wanted = page.get_by_role("button", name=name).last
        expect(wanted).to_be_visible()
        for _ in range(60):
            if wanted.evaluate("it => it === document.activeElement"):
                return page.keyboard.press("Enter")
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not lead to {name}")

    enter("Pause fleet")
    expect(page.locator("#banner")).to_contain_text("The fleet is paused")
    enter("Resume fleet")
    enter("Resume")
    eventually(lambda: not site.get("/site")["paused"])
    enter("Robots")
    enter("Add a robot")
    page.locator("#map").focus()
    for key in ["ArrowLeft"] * 4 + ["Enter"]:
        page.keyboard.press(key)
    page.keyboard.type("cow\n")
    enter("cow Idle")
    enter("Take out of service")
    enter("Take it out")
    expect(card(page).locator(".chip")).to_have_text("Out of service")
    enter("Remove")
    enter("Remove")
    site.robot("cow", lambda it: it["status"] == "removed")


def test_a_lost_connection_shows_and_heals_and_the_past_can_be_seen(kept, visit):
    page = visit(kept.link)
    press(page, "Robots")
    kept.job_in(
        "done",
        kept.do("POST", "/jobs", {"robot": "ant", "stops": [{"at": "press", "stay": 5}]})["id"],
    )
    [staying] = kept.get("/history/events?kind=job_staying")["events"]

    kept.process.send_signal(signal.SIGSTOP)
    expect(page.locator("#banner")).to_contain_text("connection to Rubato is lost")
    expect(page.get_by_role("button", name="New job")).to_have_count(0)
    kept.process.send_signal(signal.SIGCONT)
    kept.stop()
    kept.start()
    expect(page.locator("#top")).to_contain_text("Connected")

    eventually(
        lambda: page.evaluate(
            "time => document.getElementById('scrub').min < Date.parse(time) / 1000",
            staying["time"],
        )
    )
    page.locator("#scrub").evaluate(
        "(it, time) => { it.value = Date.parse(time) / 1000 + 2.5; it.oninput(); }", staying["time"]
    )
    expect(page.locator("button.row").first).to_contain_text("At press")
    page.get_by_role("button", name="Pause fleet").press("Space")
    eventually(lambda: kept.get("/site")["paused"])
    kept.do("POST", "/resume")
    expect(page.get_by_role("button", name="New job")).to_have_count(0)
    press(page, "Back to live")
    expect(page.locator("button.row").first).to_contain_text("Idle")


def test_a_viewer_on_a_phone_sees_all_and_changes_nothing(serve, visit):
    long = "a_robot_with_a_name_that_goes_on_and_on_and_on_and_on"
    site = serve(fleet=FLEET | {"robots": [FLEET["robots"][0] | {"name": long}]})
    token = site.do("POST", "/tokens", {"name": ODD, "role": "viewer"})["token"]
    page = visit(site.url, viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True)

    page.get_by_label("Token or link").fill(f" {token} ")
    press(page, "Sign in")
    expect(page.locator("#top")).to_contain_text("Connected")
    page.touchscreen.tap(*pixel(page, site, 0.5, 4.5))

    for part in (
        card(page).locator(".chip"),
        page.locator("#now"),
        page.locator("#zoom"),
        page.locator("#tabs"),
    ):
        expect(part).to_be_in_viewport(ratio=1)
    expect(card(page).get_by_role("button")).to_have_text(["\N{MULTIPLICATION SIGN}", "Follow"])
    expect(page.get_by_role("button", name="Pause fleet")).to_have_count(0)
    site.do("DELETE", f"/tokens/{segment(ODD)}")
    expect(page.get_by_text("has been revoked")).to_be_visible()


def test_neither_a_stale_link_nor_a_lost_answer_does_harm(site, visit):
    page = visit(site.link)
    expect(page.locator("#top")).to_contain_text("Connected")
    page.goto("about:blank")
    page.goto(f"{site.url}#token=stale")
    page.route("**/api/v1/jobs", lambda route: route.fetch() and route.abort(), times=1)

    for name in ("New job", "Add stop", "Queue the job"):
        press(page, name)
    expect(page.get_by_role("alert")).to_contain_text("has not answered")
    press(page, "Queue the job")

    expect(page.locator(".toast")).to_contain_text("is queued")
    assert len(site.get("/jobs")["jobs"]) == 1


class Blank(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()


def test_another_page_in_the_same_browser_can_neither_read_nor_command(site, browser):
    other = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Blank)
    threading.Thread(target=other.serve_forever, daemon=True).start()
    context = browser.new_context()
    own, page = context.new_page(), context.new_page()
    own.goto(site.link)
    expect(own.locator("#top")).to_contain_text("Connected")
    page.goto(f"http://127.0.0.1:{other.server_port}/")

    outcomes = page.evaluate(
        """async (url) => {
          const frame = Object.assign(document.createElement("iframe"), { src: url });
          await new Promise((go) => (document.body.appendChild(frame).onload = go));
          const tries = [
            fetch(url + "api/v1/robots", { credentials: "include" }),
            fetch(url + "api/v1/pause", { method: "POST", mode: "no-cors" }),
            fetch(url + "api/v1/pause", { method: "POST", headers: { Authorization: "Bearer x" } }),
          ];
          return (await Promise.allSettled(tries)).map((it) => it.value?.ok ?? false);
        }""",
        site.url,
    )

    assert outcomes == [False] * 3
    assert page.frames[1].locator("#map").count() == 0
    assert not site.get("/site")["paused"]
    context.close()
    other.shutdown()
