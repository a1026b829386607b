"""The node's second door."""

import contextlib
import json
import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, Request, build_opener

from rcl_interfaces.msg import Log
from rclpy.qos import DurabilityPolicy, QoSProfile
from robots import LATCHED, Robot
from rubato_fleet.msg import JobState
from std_srvs.srv import Trigger


def test_the_node_serves_the_api_beside_ros_though_its_usual_port_is_taken(lab):
    lab.build(["......"] * 3, [Robot("a", 0.8, 0.3, 0.3)], stations={"dock": [1.5, 1.5]})
    said = lab.latest(
        Log, "/rosout", QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    )
    with contextlib.ExitStack() as sockets:
        with contextlib.suppress(OSError):
            sockets.enter_context(socket.create_server(("127.0.0.1", 8150)))
        lab.launch(http=True)
    [(url, token)] = re.findall(r"open (\S+)#token=(\w+)", lab.log)
    ends = lab.latest(JobState, "/rubato/job_events", LATCHED)

    def ask(path, body=None):
        data = body and json.dumps(body).encode()
        request = Request(f"{url}api/v1{path}", data, {"Authorization": f"Bearer {token}"})
        # The robots must go on driving meanwhile.
        with ThreadPoolExecutor() as pool:
            return json.load(
                lab.result_of(pool.submit(build_opener(ProxyHandler({})).open, request))
            )

    ask("/jobs", {"id": "both", "stops": ["dock"]})
    lab.until(lambda: ends and (ends[-1].id, ends[-1].stage) == ("both", "done"))
    lab.call(Trigger, "pause")
    ask("/robots", {"name": "b", "radius": 0.1, "speed": 0.5, "start": [3.3, 0.3]})

    lab.until(lambda: "/b/" in str(ask("/alerts")), 30)
    events = ask("/history/events?kind=paused,job_queued")["events"]
    assert [event["cause"] for event in events] == ["ros", "console"]
    assert ":8150" not in url
    assert any("ready" in line.msg for line in said)
    assert not any(token in line.msg for line in said)
    lab.process.send_signal(signal.SIGTERM)
    assert lab.process.wait(20) == 0
