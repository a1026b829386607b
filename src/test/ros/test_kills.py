"""The node is killed at random moments, with robots driving and requests under way.

RUBATO_TEST_KILLS and RUBATO_TEST_SEED ask for more kills, or others.
"""

import collections
import contextlib
import json
import os
import random
import signal
import sqlite3
import time

from lab import robot_goals
from robots import Robot
from rubato_fleet.msg import JobList, JobState, SiteState, Stop
from rubato_fleet.srv import ByName, CloseArea, SetInService, StartMove, SubmitJob
from std_srvs.srv import Trigger
from test_site import KEPT, corners

FLOOR = [".......", ".......", ".......", "......."]
STATIONS = {"north": [1.5, 2.1], "south": [1.5, 0.3], "east": [2.7, 0.9], "west": [0.3, 0.9]}
SERVICES = {
    "submit_job": SubmitJob,
    "cancel_job": ByName,
    "proceed": ByName,
    "close_area": CloseArea,
    "reopen_area": ByName,
    "set_in_service": SetInService,
    "start_move": StartMove,
    "resume": Trigger,
}


class Client:
    """Sends requests without waiting, and keeps what their answers have promised."""

    def __init__(self, lab, chance):
        self.lab, self.chance = lab, chance
        self.ids, self.cancelled, self.goals = [], set(), set()
        # By name, whether an area is closed or d is in service; None while that is in doubt.
        self.flags = {}
        self.answered = self.unanswered = self.serial = 0
        self.events = lab.latest(JobState, "/rubato/job_events", KEPT)
        self.jobs = lab.latest(JobList, "/rubato/jobs")
        self.sites = lab.latest(SiteState, "/rubato/site")
        self.clients, self.pending = {}, []

    def connect(self):
        for name, kind in SERVICES.items():
            self.clients[name] = self.lab.node.create_client(kind, f"/rubato/{name}")
        self.lab.until(lambda: all(one.service_is_ready() for one in self.clients.values()))

    def disconnect(self):
        """Answers that were on their way still count."""
        self.lab.run_for(0.4)
        self.unanswered += sum(not future.done() for future in self.pending)
        self.pending.clear()
        for client in self.clients.values():
            self.lab.node.destroy_client(client)
        self.clients.clear()

    def ask(self, service, on_success, **fields):
        def take(future):
            answer = future.result()
            self.answered += 1
            if getattr(answer, "success", True):
                on_success(answer)

        self.pending.append(self.clients[service].call_async(SERVICES[service].Request(**fields)))
        self.pending[-1].add_done_callback(take)

    def set_flag(self, flag, value, service, **fields):
        self.flags[flag] = None
        self.ask(service, lambda _: self.flags.update({flag: value}), **fields)

    def act(self):
        self.serial += 1
        pick, jobs = self.chance.random(), self.jobs[-1].jobs
        job = self.chance.choice(jobs).id if jobs else "none"
        closed = [name for name, value in self.flags.items() if value and name != "d"]
        if pick < 0.3 and len(jobs) < 6:
            stations = self.chance.sample(sorted(STATIONS), 2)
            stops = [Stop(station=at, until_told=self.chance.random() < 0.3) for at in stations]
            robot = self.chance.choice("ab")
            self.ask("submit_job", lambda it: self.ids.append(it.id), robot=robot, stops=stops)
        elif 0.3 <= pick < 0.32:
            self.ask("cancel_job", lambda _: self.cancelled.add(job), name=job)
        elif pick < 0.5:
            self.ask("proceed", lambda _: None, name=job)
        elif pick < 0.6:
            name, nook = f"area{self.serial}", corners((3.9, 0), (4.2, 0.2))
            self.set_flag(name, True, "close_area", name=name, corners=nook)
        elif pick < 0.75 and closed:
            self.set_flag(closed[0], False, "reopen_area", name=closed[0])
        elif pick < 0.85 and self.flags["d"] is not None:
            wanted = not self.flags["d"]
            self.set_flag("d", wanted, "set_in_service", name="d", in_service=wanted)
        elif pick > 0.95:
            at = (3.3, self.chance.choice([0.9, 1.5]) + self.serial * 1e-6)
            goals = robot_goals({"c": at})
            self.ask("start_move", lambda it: it.refused or self.goals.add(at), goals=goals)

    def check(self):
        lab = self.lab
        [file] = lab.folder.rglob("site.db")
        open_jobs = {job.id: job for job in self.jobs[-1].jobs}
        with contextlib.closing(sqlite3.connect(f"{file.as_uri()}?mode=ro", uri=True)) as database:
            ended = database.execute("SELECT name, stage FROM jobs WHERE ended").fetchall()
            given = database.execute("SELECT facts FROM events WHERE kind = 'goal_given'")
            goals = {tuple(json.loads(facts)["at"]) for (facts,) in given}
            wanted = database.execute("SELECT count(*) FROM goals").fetchone()[0]
        stages = dict(ended)
        assert len(set(self.ids)) == len(self.ids), "an id was made up twice"
        assert len(stages) == len(ended), "a job has ended twice"
        assert [job for job in self.ids if (job in open_jobs) == (job in stages)] == []
        assert all(stages[job] == "cancelled" for job in self.cancelled)
        assert "failed" not in stages.values()
        assert self.goals <= goals
        assert lab.robot("c").has_goal == bool(wanted)
        for event in self.events:
            if event.id in open_jobs:
                job = open_jobs[event.id]
                assert event.stage in ("queued", "going", "staying")
                assert (job.stop, job.stage == "staying") >= (event.stop, event.stage == "staying")
        present = {area.name for area in self.sites[-1].closed_areas}
        present |= {"d"} if lab.robot("d").status != "out_of_service" else set()
        assert [name for name, it in self.flags.items() if it == (name not in present)] == []
        self.flags = {name: name in present for name in {"d", *present}}
        assert lab.state.paused or not (open_jobs or wanted)
        assert not lab.world.contacts
        return collections.Counter(stages.values())


def test_all_that_was_answered_is_there_and_open_work_comes_back_paused(lab):
    kills = int(os.getenv("RUBATO_TEST_KILLS", "4"))
    chance = random.Random(int(os.getenv("RUBATO_TEST_SEED", "1")))
    places = {"a": (0.3, 0.3), "b": (0.3, 2.1), "c": (3.3, 1.5), "d": (3.9, 2.1)}
    lab.build(FLOOR, [Robot(name, 0.8, *at) for name, at in places.items()], stations=STATIONS)
    client, moving, starting = Client(lab, chance), 0, 0

    while True:
        lab.launch(wait_for=None)
        if kills and chance.random() < 0.1:
            lab.run_for(chance.uniform(0, 1.5))
            starting += 1
        else:
            client.jobs.clear()
            client.sites.clear()
            lab.until(lambda: lab.state and client.jobs and client.sites)
            ends = client.check()
            if not kills:
                break
            client.connect()
            client.ask("resume", lambda _: None)
            end = time.monotonic() + chance.uniform(0.2, 4)
            while time.monotonic() < end:
                client.act()
                lab.run_for(chance.expovariate(30))
            moving += any(robot.linear for robot in lab.world.robots)
        lab.process.send_signal(signal.SIGKILL)
        lab.process.wait()
        client.disconnect()
        kills -= 1

    print(f"{client.answered} answered, {client.unanswered} cut off, jobs {dict(ends)}")
    print(f"killed {starting} times at start-up, and {moving} times with robots driving")
    assert client.ids
