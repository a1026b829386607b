"""Kinds, priorities, actions, loads and batteries, by the API."""

import signal

from served import SHIFT, eventually

PICK = {
    "id": "j",
    "kind": "tug",
    "stops": [{"at": "store", "action": "pick", "stay": 600}, "press"],
}


def alerts(site):
    return [alert["kind"] for alert in site.get("/alerts")["alerts"]]


def test_a_failed_action_and_a_cancelled_load_wait_for_a_person_across_a_kill(serve, tmp_path):
    site = serve("--state", tmp_path / "state", fleet=SHIFT)
    assert site.refusal("POST", "/jobs", PICK | {"kind": "crane"}).startswith("422 not_found")
    site.do("POST", "/jobs", PICK | {"due": 30, "load": "drum"})
    action = eventually(lambda: site.get("/jobs/j")["action"])
    site.do("POST", "/jobs/j/action", {"id": action["id"], "answer": "failed", "message": "empty"})
    site.stop(signal.SIGKILL)
    site.start()

    assert site.ask("POST", "/jobs", PICK | {"due": 30, "load": "drum"})[0] == 200
    assert site.get("/jobs/j")["action"] == action | {"state": "failed", "message": "empty"}
    eventually(lambda: {"action_failed", "late"} <= set(alerts(site)))
    site.do("POST", "/resume")
    site.do("POST", "/jobs/j/action", {"answer": "retry"})
    late_answer = {"id": action["id"], "answer": "done"}
    assert site.refusal("POST", "/jobs/j/action", late_answer).startswith("409 conflict")
    site.do("POST", "/jobs/j/action", {"answer": "done"})
    site.do("POST", "/jobs/j/cancel")
    site.do("POST", "/jobs", {"id": "next", "kind": "tug", "stops": ["press"]})
    site.do("PUT", "/jobs/next/priority", {"priority": 4})
    eventually(lambda: "loaded" in alerts(site))
    assert site.robot("bee", lambda it: it["loaded"])["load"] == "drum"

    site.do("PUT", "/robots/bee/load", {"loaded": False})
    assert site.job_in("done", "next")["priority"] == 4
    assert len(site.get("/history/events?kind=action_asked")["events"]) == 2


def test_an_idle_robot_tops_up(serve):
    site = serve(fleet=SHIFT)
    battery = site.robot("ant", lambda it: it["status"] == "charging")["battery"]

    assert (battery["source"], battery["charger"]) == ("measured", "plug")
    assert [(one["name"], one["robot"]) for one in site.get("/chargers")["chargers"]] == [
        ("plug", "ant")
    ]
    assert site.refusal("PUT", "/robots/ant/charge", {"charge": 80}).startswith("400 invalid")
    assert site.refusal("PUT", "/robots/bee/charge", {"charge": 1}).startswith("409 conflict")
    assert "rubato_charge_lowest 0." in site.get("/metrics")
