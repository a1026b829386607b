"""`rubato serve` as a process, and a client that holds every answer to the API's description."""

import http.client
import json
import os
import re
import shlex
import signal
import subprocess
import time
from pathlib import Path
from urllib.parse import quote, urlsplit

import jsonschema

ROOT = Path(__file__).parents[3]
TOKEN = "an-operators-token"

# Two rooms with one door, at (5.5, 2.5). The third station's name is markup and a formula.
ODD = "=<img src=x onerror=alert(1)>&amp;"
FLEET = {
    "map": {
        "cell": 1,
        "rows": [".....#....", ".....#....", "..........", ".....#....", ".....#...."],
    },
    "stations": {"store": [3.5, 4.5], "press": [8.5, 2.5], ODD: [3.5, 0.5]},
    "robots": [
        {"name": "ant", "radius": 0.25, "speed": 1.5, "start": [0.5, 4.5]},
        {"name": "bee", "radius": 0.25, "speed": 1.5, "start": [0.5, 0.5]},
    ],
}
# The same with kinds, and with a battery that is half full.
SHIFT = FLEET | {
    "stations": FLEET["stations"] | {"plug": [0.5, 2.5]},
    "chargers": "plug",
    "robots": [
        FLEET["robots"][0] | {"kind": "cart", "battery": {"charge": 0.5}},
        FLEET["robots"][1] | {"kind": "tug"},
    ],
}


def command(*arguments):
    options = shlex.split(os.getenv("RUBATO_JAVA_OPTIONS", ""))
    return ["java", *options, "-jar", ROOT / "target" / "rubato.jar", *map(str, arguments)]


def eventually(look, seconds=60):
    end = time.monotonic() + seconds
    while not (seen := look()):
        assert time.monotonic() < end, "it never came true"
        time.sleep(0.03)
    return seen


def segment(name):
    return quote(name, safe="")


def closed(schema):
    """The same, but with no keys beyond those that it describes."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    strict = {"additionalProperties": False} if "properties" in schema else {}
    return strict | {key: closed(value) for key, value in schema.items()}


class Served:
    command = staticmethod(command)

    def __init__(self, folder, *options, fleet=FLEET, speed=10):
        self.folder = folder
        self.options = ["--speed", speed, *options]
        self.port = 0
        if fleet:
            (folder / "fleet.yaml").write_text(json.dumps(fleet))
            self.options += [folder / "fleet.yaml", "--simulate"]
        self.tls = None
        self.description = None
        self.start()

    def start(self):
        with (self.folder / "errors").open("w") as errors:
            self.process = subprocess.Popen(
                self.command("serve", "--port", self.port, *self.options),
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
                env=os.environ | {"RUBATO_TOKEN": TOKEN},
            )
        self.link = next((line[5:-1] for line in self.process.stdout if line[:5] == "open "), "")
        assert self.link, self.errors()
        self.url, self.link_token = self.link.split("#token=")
        self.port = urlsplit(self.url).port

    def errors(self):
        return (self.folder / "errors").read_text()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.communicate(timeout=30)
        assert "internal error" not in self.errors()
        return self.process.returncode

    def open(self, method, path, body=None, token=TOKEN, headers=None):
        if self.tls:
            link = http.client.HTTPSConnection("localhost", self.port, timeout=60, context=self.tls)
        else:
            link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        text = body if body is None or isinstance(body, str | bytes) else json.dumps(body)
        bearer = {"Authorization": f"Bearer {token}"} if token else {}
        link.request(method, path, text, bearer | (headers or {}))
        return link.getresponse()

    def ask(self, method, path, body=None, **more):
        """The status, and the body as JSON or text."""
        with self.open(method, f"/api/v1{path}", body, **more) as response:
            kind = response.headers.get_content_type()
            text = response.read().decode("utf-8-sig")
        answer = json.loads(text) if kind.endswith("json") else text
        self.check(method, path, response.status, kind, answer)
        return response.status, answer

    def do(self, method, path, body=None, **more):
        status, answer = self.ask(method, path, body, **more)
        assert status < 300, answer
        return answer

    def get(self, path, **more):
        return self.do("GET", path, **more)

    def refusal(self, method, path, body=None, **more):
        status, problem = self.ask(method, path, body, **more)
        assert problem["status"] == status
        return f"{status} {problem['code']}: {problem['detail']}"

    def described(self):
        if not self.description:
            with self.open("GET", "/api/v1/openapi.json", token=None) as response:
                self.description = closed(json.load(response))
        return self.description

    def conforms(self, value, schema):
        jsonschema.Draft202012Validator(
            {"components": self.described()["components"], **schema}
        ).validate(value)

    def check(self, method, path, status, kind, answer):
        [operation] = [
            item[method.lower()]
            for form, item in self.described()["paths"].items()
            if re.fullmatch(re.sub(r"\{\w+}", "[^/]+", form), path.split("?")[0])
        ]
        responses = operation["responses"]
        response = responses.get(str(status)) if status < 400 else responses["default"]
        if "$ref" in response:
            response = self.described()["components"]["responses"][response["$ref"].split("/")[-1]]
        self.conforms(answer, response["content"][kind].get("schema", {}))

    def events(self, query="", **more):
        """Yields the id and the data of each message of a new stream."""
        response = self.open("GET", f"/api/v1/events{query}", **more)
        assert response.headers.get_content_type() == "text/event-stream"

        def messages():
            last = None
            with response:
                for line in map(bytes.decode, response):
                    if line.startswith("id: "):
                        last = int(line[4:])
                    elif line.startswith("data: "):
                        yield last, json.loads(line[6:])

        return messages()

    def job_in(self, stage, id):
        return eventually(
            lambda: (job := self.get(f"/jobs/{segment(id)}"))["stage"] == stage and job
        )

    def robot(self, name, test=lambda it: True):
        return eventually(lambda: test(robot := self.get(f"/robots/{name}")) and robot)
