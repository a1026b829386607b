"""Who gets in, and what a client can take."""

import re
import shutil
import socket
import ssl
import subprocess

import pytest
from served import TOKEN, command, eventually

HEAD = f"HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {TOKEN}\r\n\r\n"


def test_all_site_data_needs_a_token_and_all_changes_an_operator(site):
    viewer = site.do("POST", "/tokens", {"name": "wall", "role": "viewer"})["token"]
    public = []

    for form, item in site.described()["paths"].items():
        for method, operation in item.items():
            request = (method.upper(), re.sub(r"\{\w+}", "ant", form))
            if operation.get("security") == []:
                public.append(form)
                continue
            assert site.refusal(*request, token=None).startswith("401 unauthorized")
            assert site.refusal(*request, token="wrong").startswith("401 unauthorized")
            if method != "get" or form == "/tokens":
                assert site.refusal(*request, token=viewer).startswith("403 forbidden")

    assert public == ["/health", "/openapi.json"]
    assert [site.open("GET", path, token=None).status for path in ("/metrics", "/health")] == [
        401,
        200,
    ]
    assert site.get("/site", token=viewer)["you"]["name"] == "wall"


def test_tokens_are_kept_hashed_and_can_be_revoked_and_history_names_them(kept, tmp_path):
    used = kept.link_token
    wms = kept.do("POST", "/tokens", {"name": "wms", "role": "operator"}, token=used)["token"]
    assert kept.refusal("POST", "/tokens", {"name": "Site", "role": "operator"}).startswith("409")
    kept.stop()
    kept.start()
    unused = kept.link_token
    kept.stop()
    kept.start()

    assert [kept.ask("GET", "/site", token=it)[0] for it in (used, unused, wms)] == [200, 401, 200]
    stream = kept.events(token=wms)
    kept.do("POST", "/pause", token=wms)
    assert next(event for _, event in stream if event["kind"] == "paused")["cause"] == "wms"
    kept.do("DELETE", "/tokens/wms", token=used)
    assert "paused" not in [event["kind"] for _, event in stream], "and the stream has ended"
    assert kept.ask("GET", "/site", token=wms)[0] == 401
    [revoked] = eventually(lambda: kept.get("/history/events?kind=token_revoked")["events"])
    assert (revoked["cause"], revoked["token"]) == ("console", "wms")
    stored = b"".join(file.read_bytes() for file in (tmp_path / "state").iterdir())
    assert [secret for secret in (used, wms, TOKEN) if secret.encode() in stored] == []


def test_clients_that_read_or_send_nothing_hold_up_no_job_and_are_limited(site):
    sockets = [socket.socket() for _ in range(100)]
    for one in sockets:
        one.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        one.connect(("127.0.0.1", site.port))
        one.sendall(f"GET /api/v1/live {HEAD}".encode())
    eventually(lambda: "rubato_streams_open 100" in site.get("/metrics"))

    head = HEAD.replace("x\r", "x\r\nContent-Length: 9\r")
    for _ in range(250):
        sockets.append(socket.create_connection(("127.0.0.1", site.port)))
        sockets[-1].sendall(f"POST /api/v1/jobs {head}{{".encode())

    assert site.refusal("GET", "/events").startswith("429 limit: 100 streams")
    site.job_in("done", site.do("POST", "/jobs", {"stops": ["press"]})["id"])
    for one in sockets:
        one.close()
    eventually(lambda: "rubato_streams_open 0" in site.get("/metrics"))


def test_a_flood_is_slowed_down_and_can_still_pause(site):
    request = f"GET /api/v1/tokens {HEAD}"
    pause = (
        request.replace("GET", "POST")
        .replace("tokens", "pause")
        .replace("x\r", "x\r\nConnection: close\r")
    )
    statuses = []
    while b"429" not in statuses:
        with socket.create_connection(("127.0.0.1", site.port)) as link:
            link.sendall((request * 500 + pause).encode())
            statuses = re.findall(rb"HTTP/1.1 (\d+)", link.makefile("rb").read())

        assert statuses[-1] == b"200"
    assert site.get("/site", token=site.link_token)["paused"]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_it_serves_over_tls(serve, tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    subprocess.run(
        ["openssl", "ecparam", "-genkey", "-name", "prime256v1", "-out", key], check=True
    )
    subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"]
    subprocess.run(
        ["openssl", "req", "-x509", "-key", key, "-out", certificate, *subject], check=True
    )
    site = serve("--tls-cert", certificate, "--tls-key", key)
    site.tls = ssl.create_default_context(cafile=certificate)

    assert site.url.startswith("https://")
    assert site.get("/site")["simulated"]
    assert "must be PEM files" in refusal("--tls-cert", key, "--tls-key", certificate)
    assert f"cannot listen on port {site.port}" in refusal("--port", site.port)


def refusal(*options):
    ended = subprocess.run(command("serve", *options), capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2, ended.stderr
    return ended.stderr


def test_it_does_not_listen_beyond_loopback_in_the_clear():
    assert "would cross the network in the clear" in refusal("--host", "0.0.0.0")
    assert "add --simulate" in refusal("fleet.yaml")
