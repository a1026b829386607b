"""The node and the robots on two hosts, which are network namespaces, with a bad link between."""

import math
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from lab import DOORWAY, Lab
from robots import Robot

HOSTS = [f"rubato-{os.getpid()}-{side}" for side in ("node", "robots")]


def run(command):
    subprocess.run(command.split(), check=True)


def drop(percent):
    """Drops packets in both directions. It runs on the robots' host."""
    rule = f"numgen random mod 100 <= {percent - 1} drop"
    rules = f"""flush ruleset
        table inet link {{
            chain in {{ type filter hook input priority 0; iifname "wire" {rule}; }}
            chain out {{ type filter hook postrouting priority 0; oifname "wire" {rule}; }}
        }}"""
    subprocess.run(["nft", "-f", "-"], input=rules, text=True, check=True)


def drive_through_loss_and_a_partition(folder, node_host):
    lab = Lab(folder, 0)
    robots = [
        Robot("a", 0.8, 0.3, 1.5),
        Robot("b", 0.5, 0.3, 0.3),
        Robot("c", 0.7, 2.7, 1.5, math.pi),
    ]
    goals = {"a": [2.7, 0.3], "b": [2.7, 1.5], "c": [0.3, 0.3]}
    for robot in robots:
        robot.entry["goal"] = goals[robot.name]
    try:
        drop(20)
        lab.build(DOORWAY, robots)
        options = [f"fleet_file:={lab.fleet_file}", "send_goals:=true", "startup_timeout:=0"]
        arguments = [word for option in options for word in ("-p", option)]
        lab.spawn("node", "--ros-args", *arguments, before=["ip", "netns", "exec", node_host])
        lab.until(lambda: any(robot.linear > 0.4 for robot in robots), 180)
        drop(100)
        lab.run_for(10)
        assert "is silent" in lab.log
        drop(20)
        lab.until(lambda: lab.log.count("has reached its goal") == len(robots), 180)
        lab.assert_at(goals)
    finally:
        lab.close()


@pytest.fixture
def hosts():
    if os.geteuid() != 0 or not (shutil.which("ip") and shutil.which("nft")):
        pytest.skip("needs root, iproute2 and nftables")
    try:
        for host in HOSTS:
            run(f"ip netns add {host}")
        run(f"ip link add wire netns {HOSTS[0]} type veth peer name wire netns {HOSTS[1]}")
        for number, host in enumerate(HOSTS, 1):
            run(f"ip -n {host} address add 192.0.2.{number}/24 dev wire")
            run(f"ip -n {host} link set lo up")
            run(f"ip -n {host} link set wire up")
        # DDS ignores an interface that the kernel has not yet marked as running.
        for host in HOSTS:
            while "state UP" not in subprocess.getoutput(f"ip -n {host} link show wire"):
                time.sleep(0.1)
        yield HOSTS
    finally:
        for host in HOSTS:
            subprocess.run(["ip", "netns", "delete", host], check=False)


def test_all_arrive_without_contact_despite_loss_and_a_partition(hosts, tmp_path):
    # The two namespaces reach only each other. Shared memory would bypass the link.
    over_the_wire = {
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET",
        "ROS_LOCALHOST_ONLY": "0",
        "FASTDDS_BUILTIN_TRANSPORTS": "UDPv4",
    }
    command = ["ip", "netns", "exec", hosts[1], sys.executable, __file__, tmp_path, hosts[0]]

    ended = subprocess.run(command, env=os.environ | over_the_wire, capture_output=True, text=True)

    assert ended.returncode == 0, ended.stderr[-4000:]


if __name__ == "__main__":
    drive_through_loss_and_a_partition(Path(sys.argv[1]), sys.argv[2])
