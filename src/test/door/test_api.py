"""The API, as a warehouse system uses it."""

import csv
import io
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import IncompleteRead
from itertools import islice

import pytest
from bench import fill
from served import ODD, ROOT, TOKEN, eventually, segment

JOB = {"id": "order 7/a", "stops": [{"at": "store", "stay": "until_told"}, [8.5, 1.5, 1.0]]}
PATH = f"/jobs/{segment(JOB['id'])}"


def test_a_job_runs_once_however_often_it_is_sent_and_across_a_kill(kept):
    with ThreadPoolExecutor(8) as pool:
        statuses = pool.map(lambda _: kept.ask("POST", "/jobs", JOB)[0], range(8))
    assert sorted(statuses) == [200] * 7 + [201]
    staying = kept.job_in("staying", JOB["id"])
    assert (staying["robot"], staying["stop"], staying["given_by"]) == ("ant", 0, "environment")
    assert [alert["kind"] for alert in kept.get("/alerts")["alerts"]] == ["until_told"]

    kept.stop(signal.SIGKILL)
    kept.start()
    assert kept.get("/site")["paused"]
    assert kept.ask("POST", "/jobs", JOB)[0] == 200
    kept.do("POST", "/resume")
    kept.do("POST", f"{PATH}/proceed")
    assert eventually(lambda: kept.get(PATH)["forecast"]) > staying["started_at"]
    done = kept.job_in("done", JOB["id"])
    kept.stop(signal.SIGKILL)
    kept.start()

    assert kept.ask("POST", "/jobs", JOB) == (200, done)
    assert done["queued_at"] == staying["queued_at"]
    assert kept.refusal("POST", "/jobs", JOB | {"robot": "bee"}).startswith("409 conflict")
    assert kept.refusal("POST", f"{PATH}/cancel").endswith("has ended already")
    assert len(kept.get("/history/events?kind=job_done")["events"]) == 1


def test_a_job_that_was_refused_while_the_disk_failed_runs_when_it_is_sent_again(kept, tmp_path):
    job = {"id": "j", "stops": ["press"]}
    shutil.move(tmp_path / "state", tmp_path / "away")

    assert kept.refusal("POST", "/jobs", job).startswith("503 unavailable")
    eventually(lambda: kept.ask("GET", "/health", token=None)[0] == 503)
    assert kept.get("/alerts")["alerts"][0]["kind"] == "not_saving"
    assert kept.do("POST", "/pause")["saved"] is False
    shutil.move(tmp_path / "away", tmp_path / "state")
    eventually(lambda: kept.ask("GET", "/health", token=None)[0] == 200)
    kept.do("POST", "/resume")

    assert kept.ask("POST", "/jobs", job)[0] == 201
    kept.job_in("done", "j")


def test_a_client_that_comes_back_misses_no_event(kept):
    kept.do("POST", "/pause")
    stream = kept.events("?after=0")
    seen = list(islice(stream, 2))
    stream.close()
    for number in range(30):
        kept.do("PUT", f"/areas/a{number % 3}", {"corners": [[8, 0], [9, 1]]})
    kept.stop(signal.SIGKILL)
    kept.start()
    stream = kept.events(headers={"Last-Event-ID": seen[-1][0]})
    kept.do("POST", "/resume")
    while seen[-1][1]["kind"] != "resumed":
        seen.append(next(stream))

    assert [number for number, _ in seen] == list(range(1, len(seen) + 1))
    assert [event["kind"] for _, event in seen].count("area_closed") == 30
    for _, event in seen:
        kept.conforms(event, {"$ref": "#/components/schemas/Event"})
    assert next(kept.events("?after=9999"))[1]["kind"] == "gap"


def test_goals_areas_and_robots(site):
    site.do("PUT", f"/areas/{segment(ODD)}", {"corners": [[5, 2], [6, 3]]})
    site.do("PUT", "/robots/ant/goal", {"at": "press"})
    held = site.robot("ant", lambda it: it["waits_for"] and it["waits_for"]["area"])
    assert held["waits_for"]["area"] == ODD == site.get("/alerts")["alerts"][0]["area"]
    assert site.get("/areas")["areas"][0]["name"] == ODD
    site.do("DELETE", "/robots/ant/goal")
    assert site.get("/robots/ant")["last_goal"]["end"] == "cancelled"
    site.do("DELETE", f"/areas/{segment(ODD)}")

    goals = [{"robot": "bee", "at": [8.5, 4.5]}, {"robot": "cow", "at": "store"}]
    answers = site.do("POST", "/goals", {"goals": goals})["goals"]
    assert [answer.get("code") for answer in answers] == [None, "not_found"]
    assert site.robot("bee", lambda it: it["arrived_at"])["pose"][:2] == pytest.approx(
        [8.5, 4.5], abs=0.06
    )

    cow = {"name": "cow", "radius": 0.2, "speed": 1, "start": [2.5, 0.5]}
    assert "stands at" in site.refusal("POST", "/robots", cow | {"start": [8.5, 4.5]})
    assert site.ask("POST", "/robots", cow)[0] == 201
    site.do(
        "POST",
        "/jobs",
        "{id: y, robot: cow, stops: [store]}",
        headers={"Content-Type": "application/yaml"},
    )
    site.job_in("done", "y")
    site.do("PUT", "/robots/cow/service", {"in_service": False})
    assert site.get("/robots/cow")["status"] == "out_of_service"
    assert "still seen" in site.refusal("DELETE", "/robots/cow")
    site.do("DELETE", "/robots/cow?force=true")
    assert [robot["name"] for robot in site.get("/robots")["robots"]] == ["ant", "bee"]
    assert site.get("/alerts")["alerts"] == []
    site.do("POST", "/robots", {"name": "cow"})
    site.robot("cow", lambda it: it["status"] == "idle")
    assert site.get("/exports/robotarium?fit=true")["robots"] == 3
    assert len(site.get("/map")["stations"]) == 3


def test_bad_requests_are_refused_with_their_cause(site):
    for method, path, body, said in [
        ("POST", "/jobs", None, "400 invalid: this request needs a body"),
        ("POST", "/jobs", "{stops", "400 invalid: body:1: this is not valid JSON"),
        ("POST", "/jobs", "[]", "400 invalid: body:1: the body must have keys"),
        ("POST", "/jobs", "[" * 5000, "400 invalid: body:1: values are nested"),
        ("POST", "/jobs", {"stop": ["store"]}, "400 invalid: body:1: unknown key 'stop'; did you"),
        (
            "POST",
            "/jobs",
            {"stops": [{"at": "store", "sty": 1}]},
            "400 invalid: body:1: unknown key",
        ),
        ("POST", "/jobs", {"stops": ["nowhere"]}, "422 not_found: there is no station 'nowhere'"),
        ("POST", "/jobs", {"stops": [[5.5, 4.5]]}, "422 unreachable"),
        ("POST", "/jobs", {"id": "..", "stops": ["store"]}, "400 invalid: a job cannot be called"),
        ("POST", "/jobs", {"id": "x" * (1 << 20)}, "413 too_large"),
        ("GET", "/jobs?stage=%zz", None, "400 invalid: a % in the query"),
        ("POST", "/jobs", b'{"id": "\xff"}', "400 invalid: the body must be in UTF-8"),
        ("GET", "/jobs/none", None, "404 not_found: there is no job 'none'"),
        ("POST", "/jobs/none/cancel", None, "404 not_found"),
        ("GET", "/jobs?stage=open", None, "400 invalid: there is no stage 'open'"),
        ("GET", "/jobs?state=done", None, "400 invalid: there is no parameter 'state'"),
        ("GET", "/jobs?limit=0", None, "400 invalid: limit is from 1 to 1000"),
        ("GET", "/history/figures?from=yesterday", None, "400 invalid: from must be a time"),
        ("GET", "/events?after=x", None, "400 invalid"),
        ("PUT", "/robots/ant/goal", {"at": [99, 99]}, "422 unreachable: the goal (99, 99) is off"),
        ("DELETE", "/robots/ant/goal", None, "409 conflict: ant has no goal"),
        ("PUT", "/areas/a", {"corners": [[0, 0]]}, "400 invalid: an area has from 2"),
        (
            "POST",
            "/robots",
            {"name": "c", "radius": 0.2, "speed": 1},
            "400 invalid: c is simulated",
        ),
    ]:
        assert site.refusal(method, path, body).startswith(said)
    for method, path, status in [
        ("GET", "/api/v2", 404),
        ("PATCH", "/api/v1/jobs", 405),
        ("GET", "/api/v1/jobs/%00", 400),
    ]:
        with site.open(method, path) as response:
            assert (response.status, response.headers.get_content_type()) == (
                status,
                "application/problem+json",
            )
    assert site.get("/jobs")["jobs"] == []


def test_history_counts_what_was_done(kept):
    names = [ODD, 'b\\ü,"', "50%", "a+b;c", "?#"]
    for name in names:
        kept.do(
            "POST",
            "/jobs",
            {"id": name, "robot": "bee", "stops": [{"at": ODD, "stay": 3}, "store"]},
        )
    kept.do("POST", f"/jobs/{segment(names[-1])}/cancel")
    leads = [kept.job_in("done", name)["lead_seconds"] for name in names[:-1]]
    kept.stop()
    kept.start()

    figures = kept.get("/history/figures")
    assert (figures["jobs"]["done"], figures["jobs"]["cancelled"]) == (4, 1)
    assert (figures["jobs"]["lead_median"], figures["jobs"]["lead_95"]) == (leads[1], leads[3])
    assert sum(period["done"] for period in figures["periods"]) == 4
    [station] = [one for one in figures["stations"] if one["name"] == ODD]
    assert (station["stops"], station["staying"]) == (4, pytest.approx(12, abs=5))
    ant, bee = figures["robots"]
    assert ant["driving"] == 0 < bee["driving"]
    first = kept.get("/jobs?stage=done&limit=3")
    second = kept.get(f"/jobs?stage=done&limit=3&before={first['next']}")
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == names[-2::-1]
    assert second["next"] is None
    assert [job["id"] for job in kept.get("/jobs?by=ended")["jobs"]] == names[-2::-1] + names[-1:]
    events = kept.get(f"/history/events?job={segment(names[1])}")["events"]
    assert [event["kind"][4:] for event in events] == [
        "done",
        "staying",
        "going",
        "staying",
        "going",
        "queued",
    ]
    rows = list(csv.DictReader(io.StringIO(kept.get("/jobs?format=csv"))))
    assert [row["id"] for row in rows] == [*names[:0:-1], f"'{ODD}"]
    assert f"'{ODD},4," in kept.get("/history/figures?format=csv&table=stations")
    clip = kept.get(f"/history/recording?at={events[0]['time']}")
    assert clip["from"] <= events[0]["time"][:19] + "Z"
    assert "robot/bee" in clip["patches"][0]["set"]


def test_a_csv_that_cannot_be_read_to_its_end_breaks_off(kept, tmp_path):
    kept.stop()
    with closing(sqlite3.connect(tmp_path / "state" / "site.db")) as database:
        fill(database, 200_000)
    kept.start()

    with kept.open("GET", "/api/v1/history/events?format=csv") as response:
        assert response.status == 200
        shutil.move(tmp_path / "state", tmp_path / "away")
        with pytest.raises(IncompleteRead):
            response.read()
    shutil.move(tmp_path / "away", tmp_path / "state")


def test_the_demo_keeps_itself_at_work_and_has_metrics(serve):
    demo = serve(fleet=None, speed=30)

    eventually(lambda: demo.get("/jobs?cause=demo&stage=done")["jobs"], 120)

    metrics = demo.get("/metrics")
    assert re.search(r'^rubato_events_total\{kind="job_done"} [1-9]', metrics, re.MULTILINE)
    assert sum(map(float, re.findall(r"^rubato_robots\{.*} (.*)", metrics, re.MULTILINE))) == 8
    kinds = demo.described()["components"]["schemas"]["Kind"]["enum"]
    assert sorted(re.findall(r'kind="(\w+)"', metrics)) == sorted(kinds)
    [client] = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL)
    environment = os.environ | {"RUBATO_URL": demo.url, "RUBATO_TOKEN": TOKEN, "no_proxy": "*"}
    ran = subprocess.run(
        [sys.executable, "-c", client], env=environment, capture_output=True, text=True, timeout=120
    )
    assert ran.stdout.splitlines()[-1:] == [
        f"{demo.get('/jobs/order-7')['robot']} has done order-7"
    ], ran.stderr
