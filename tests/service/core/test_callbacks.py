"""Callbacks, to a receiver that the test starts. Signatures are checked by the Standard Webhooks library."""

import socket
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from standardwebhooks import Webhook

from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.callbacks import Callbacks
from gustline.backend.store.store import JobStore
from service.core.callbacks import Sender
from service.core.posting import post_within
from tests.gustline.backend.store.test_store import TERMS, create
from tests.support.buildings import building
from tests.support.fixtures import SECRET
from tests.support.stack import api_alone, wait_until

QUICK = {"jobs": [building(), building(exposure="Q")]}


@pytest.fixture
def receiver():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.calls.append((self.path, dict(self.headers), self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(server.answers.pop(0) if server.answers else 204)
            self.send_header("Location", "/elsewhere")
            self.send_header("Retry-After", server.retry_after)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.calls, server.answers, server.url = [], [], f"http://127.0.0.1:{server.server_port}/hook"
        server.retry_after = "soon"
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.shutdown()


def settled(service, record):
    def poll():
        callback = service.get(record["links"]["self"]).json()["callback"]
        return callback["status"] in ("delivered", "failed") and callback

    return wait_until(poll, "the callback")


def test_a_batch_calls_back_once_it_is_heard_and_follows_no_redirect(service, receiver):
    receiver.answers.append(307)
    batch = service.submit_batch(QUICK, reports="false", callback_url=receiver.url)
    assert settled(service, batch) == {"url": receiver.url, "status": "delivered", "attempts": 2, "error": None}
    assert [path for path, _, _ in receiver.calls] == ["/hook", "/hook"]
    assert len({headers["webhook-id"] for _, headers, _ in receiver.calls}) == 1
    for _, headers, body in receiver.calls:
        event = Webhook(SECRET).verify(body, headers)
        assert (event["type"], event["data"]["url"]) == ("batch.succeeded", service.url + batch["links"]["self"])
        assert (event["data"]["counts"]["succeeded"], event["data"]["counts"]["failed"]) == (1, 1)


def test_a_receiver_that_is_gone_is_not_called_again(service, receiver):
    receiver.answers.append(410)
    callback = settled(service, service.submit_batch(QUICK, reports="false", callback_url=receiver.url))
    assert (callback["status"], callback["attempts"], callback["error"]) == ("failed", 1, "It answered 410.")


def test_a_job_that_ends_while_no_sender_runs_calls_back_later(api, redis, receiver):
    sent = {"json": building(), "params": {"callback_url": receiver.url}}
    assert "Callbacks are off" in api.post("/v1/jobs", **sent).json()["detail"]
    env = {"GUSTLINE_CALLBACK_HOSTS": f"127.0.0.1:{receiver.server_port}", "GUSTLINE_CALLBACK_SECRET": SECRET}
    with api_alone(redis.url, env) as allowing:
        job = allowing.post("/v1/jobs", **sent).json()
    assert api.post(job["links"]["cancel"]).json()["callback"]["status"] == "pending"
    with api_alone(redis.url, env):
        assert settled(api, job)["status"] == "delivered"
    ((_, headers, body),) = receiver.calls
    assert Webhook(SECRET).verify(body, headers)["type"] == "job.cancelled"


def test_an_answer_that_trickles_is_cut_off():
    def trickle():
        with server.accept()[0] as connection, suppress(OSError):
            connection.sendall(b"HTTP/1.1 200 OK\r\n")
            while True:
                connection.sendall(b"x")
                time.sleep(0.02)

    with socket.create_server(("127.0.0.1", 0)) as server:
        Thread(target=trickle, daemon=True).start()
        with pytest.raises(TimeoutError):
            post_within(0.3, f"http://127.0.0.1:{server.getsockname()[1]}/", {}, b"{}")


@pytest.mark.parametrize(("retry_after", "pause"), [("900", 900), ("Fri, 01 Jan 2100 00:00:00 GMT", 6 * 3600)])
def test_retry_after_is_heeded_and_either_secret_verifies(retry_after, pause, redis, receiver):
    receiver.answers, receiver.retry_after = [429], retry_after
    store, due = JobStore(redis.client), Callbacks(redis.client)
    store.cancel(create(store, terms=TERMS._replace(callback_url=receiver.url)))
    secrets = [SECRET, "whsec_" + "QW5vdGhlciBleGFtcGxlIHNlY3JldCBmb3IgdGVzdHMu"]
    Sender(Settings(callback_hosts="127.0.0.1", callback_secret=", ".join(secrets)), due)._send(due.take())
    ((_, headers, body),) = receiver.calls
    assert [Webhook(secret).verify(body, headers)["type"] for secret in secrets] == ["job.cancelled"] * 2
    ((_, next_try),) = redis.client.zrange("gustline:callbacks", 0, -1, withscores=True)
    assert next_try == pytest.approx(time.time() + pause, abs=120)


@pytest.mark.parametrize(
    ("url", "is_allowed"),
    [
        ("https://portal.example/hook?job=1", True),
        ("http://PORTAL.example:8080/", True),
        ("https://erp.example/", True),
        ("http://erp.example/", False),
        ("https://portal.example.other.example/", False),
        ("https://portal.example@other.example/", False),
        ("https://other.example\\@portal.example/", False),
        ("https://name:word@portal.example/", False),
        ("ftp://portal.example/", False),
        ("portal.example", False),
        ("https://portal.example/a b", False),
        ("https://portal.example:99999/", False),
    ],
)
def test_which_urls_pass(url, is_allowed):
    """Nothing is called: this is only the test of the URL."""
    sender = Sender(Settings(callback_hosts="Portal.example, erp.example:443", callback_secret=SECRET), None)
    assert (sender.objection(url) == "") == is_allowed


def test_hosts_need_a_secret():
    with pytest.raises(SettingError, match="GUSTLINE_CALLBACK_SECRET"):
        Sender(Settings(callback_hosts="portal.example", callback_secret="password"), None)
