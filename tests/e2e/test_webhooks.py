"""Webhooks, sent only ever to receivers that these tests start on loopback."""
import base64
import hmac
import http.server
import json
import threading
import urllib.parse

import pytest

from harness import wait_until
from solvers import numbered_network

SECRET = "a secret of this test"


class Receiver(http.server.ThreadingHTTPServer):
    """Answers with `status`, or with None not at all."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"http://{self.host}/done?token=hunter2"
        self.status = 204
        self.headers = {}
        self.calls = []
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        status = self.server.status
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.calls.append((self.path, self.headers, body, status))
        if status is None:
            self.rfile.read()
            return
        self.send_response(status)
        for name, value in self.server.headers.items():
            self.send_header(name, value)
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


@pytest.fixture
def receivers():
    started = [Receiver(), Receiver()]
    yield started
    for receiver in started:
        receiver.shutdown()
        receiver.server_close()


def allowing(*receivers, **settings):
    settings = {"allowed_hosts": [each.host for each in receivers], "secret": SECRET, "retry_seconds": 0.05,
                **settings}
    return "[webhooks]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())


def post_job(server, receiver):
    return server.post(f"/v1/jobs?webhook_url={urllib.parse.quote(receiver.url)}", numbered_network(0))


def test_a_webhook_is_signed_and_retried_across_a_kill(start_server, receivers):
    receiver = receivers[0]
    receiver.status = 500
    server = start_server(config=allowing(receiver, timeout_seconds=2, max_attempts=100))
    job_id = post_job(server, receiver).json()["id"]
    wait_until(lambda: len(receiver.calls) >= 2, "a retry")
    server.kill()
    receiver.status = 204
    server.start()
    wait_until(lambda: receiver.calls[-1][3] == 204, "the delivery")

    for path, headers, body, _ in receiver.calls:
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        digest = base64.b64encode(hmac.digest(SECRET.encode(), signed, "sha256")).decode()
        assert (path, headers["webhook-id"]) == ("/done?token=hunter2", job_id)
        assert headers["webhook-signature"] == f"v1,{digest}"
        sent = json.loads(body)
        job = server.job(job_id) | {"webhook": sent["data"]["webhook"]}
        assert sent == {"type": "job.succeeded", "timestamp": job["finished_at"], "data": job}
    assert "hunter2" not in server.log


def test_a_webhook_outlives_the_node_that_accepted_its_job(start_server, receivers, database):
    api = start_server("--role", "api", store=database, config=allowing(receivers[0]))
    job_id = post_job(api, receivers[0]).json()["id"]
    api.kill()
    start_server("--role", "worker", store=database, config=allowing(receivers[0]))
    [(_, _, body, _)] = wait_until(lambda: receivers[0].calls, "the delivery")
    assert json.loads(body)["data"]["id"] == job_id


def test_only_an_allowed_host_is_called_and_no_redirect_or_proxy_leads_elsewhere(start_server, receivers):
    allowed, other = receivers
    allowed.status, allowed.headers = 307, {"Location": other.url}
    server = start_server(config=allowing(allowed, max_attempts=3),
                          env={"http_proxy": f"http://{other.host}", "no_proxy": "", "NO_PROXY": ""})
    refusal = post_job(server, other)
    assert refusal.status in (400, 422) and "webhooks.allowed_hosts" in refusal.text
    post_job(server, allowed)
    wait_until(lambda: "given up after 3 attempts: the receiver answered 307" in server.log)
    assert (len(allowed.calls), other.calls) == (3, [])


@pytest.mark.parametrize("status, headers, state, error", [
    (410, {}, "failed", "the receiver answered 410"),
    (200, {"Content-Length": "100"}, "delivered", None),  # and then no body
    (503, {"Retry-After": "7200"}, "pending", "the receiver answered 503")])
def test_a_receivers_answer_decides_the_webhooks_fate(start_server, receivers, status, headers, state, error):
    receiver = receivers[0]
    receiver.status, receiver.headers = status, headers
    server = start_server(config=allowing(receiver, max_attempts=3))
    job_id = post_job(server, receiver).json()["id"]
    wait_until(lambda: server.job(job_id)["webhook"]["attempts"], "an attempt")
    assert server.job(job_id)["webhook"] == {"state": state, "attempts": 1, "last_error": error}
    assert len(receiver.calls) == 1
    if state == "pending":
        assert "tried again in 7200 s" in server.log


def test_a_host_that_is_no_longer_allowed_is_not_called(start_server, receivers):
    dropped, other = receivers
    dropped.status = 500
    before = start_server(config=allowing(dropped, retry_seconds=1, timeout_seconds=2))
    post_job(before, dropped)
    wait_until(lambda: "tried again" in before.log, "a failed attempt")
    before.stop()
    after = start_server(store=before.store, config=allowing(other, max_attempts=1))
    wait_until(lambda: "given up" in after.log, "the webhook to be dropped")
    assert "not among this server's webhooks.allowed_hosts" in after.log


def test_a_silent_receiver_holds_up_no_other(start_server, receivers):
    silent, prompt = receivers
    silent.status = None
    server = start_server(config=allowing(silent, prompt, timeout_seconds=1000))
    post_job(server, silent)
    wait_until(lambda: silent.calls, "the first call")
    post_job(server, prompt)
    wait_until(lambda: prompt.calls, "the second call")
    assert server.stop() == 0
