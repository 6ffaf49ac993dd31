"""Real processes are stopped and killed. A job that got its 202 must still end."""

import signal
import socket

import psutil
import pytest

from gustline.backend.settings import Settings
from service.cli.embedded import embedded_store
from tests.support import pdfs
from tests.support.buildings import building, example
from tests.support.stack import GUSTLINE, free_port, gustline, redis_server, running, serving, wait_until

QUICK = building(report={"detail": "summary"})
SLOW = example("tower")


def all_gone(processes):
    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE or not process.is_running()
        except psutil.NoSuchProcess:
            return True

    return all(map(is_gone, processes))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=lambda stop: stop.name)
def test_it_stops_whole_and_jobs_and_reports_survive_the_restart(stop, tmp_path):
    data_dir = tmp_path / ("a folder whose name is too long for a socket " * 3 if stop == signal.SIGINT else "data")
    with (tmp_path / "log").open("w") as log, serving(data_dir, stderr=log) as service:
        done = service.submit(QUICK)
        report = service.report(done)
        waiting = [service.submit(QUICK) for _ in range(2)]
        family = psutil.Process(service.process.pid).children(recursive=True)
        service.process.send_signal(stop)
        assert service.process.wait(90) == (-stop if stop == signal.SIGKILL else 0)
        wait_until(lambda: all_gone(family), "every part to stop")
    if stop == signal.SIGKILL:
        return  # test_nothing_lost.py restarts after that
    assert "Traceback" not in (tmp_path / "log").read_text()
    with serving(data_dir) as service:
        assert service.report(done) == report
        certificate = service.get("/v1/stamp-certificate.pem").content
        assert all(pdfs.stamp_status(pdf, certificate).trusted for pdf in [report, *map(service.report, waiting)])


def test_a_running_job_that_is_cancelled_yields_nothing(service):
    job = service.submit(SLOW)
    service.reaches(job, "running")
    assert service.post(job["links"]["cancel"]).json()["status"] == "cancelled"
    service.report(service.submit(SLOW))
    assert [service.get(job["links"][part]).status_code for part in ("result", "report")] == [409, 409]


def test_a_job_whose_message_is_lost_is_run_by_a_worker_that_knows_only_the_url(api, redis):
    job = api.submit(QUICK)
    assert redis.client.delete("interactive-2") == 1
    assert gustline("worker", "--check", "--redis-url", redis.url).returncode == 1
    with running([GUSTLINE, "worker", "--workers", 1, "--redis-url", redis.url]):
        assert job["id"] in pdfs.pages(api.report(job))[0]
        assert gustline("worker", "--check", "--redis-url", redis.url).returncode == 0


def test_while_redis_is_away_nothing_is_accepted_and_then_it_recovers(api, redis, tmp_path):
    def assert_unavailable():
        for response in (api.post("/v1/jobs", json=QUICK), api.get("/v1/jobs"), api.get("/readyz")):
            assert (response.status_code, response.headers["Retry-After"]) == (503, "2")
            assert response.json()["type"].endswith("store-unavailable")
        assert api.get("/healthz").status_code == 200

    before = api.submit(QUICK)
    redis.send_signal(signal.SIGSTOP)
    try:
        assert_unavailable()
    finally:
        redis.send_signal(signal.SIGCONT)
    redis.terminate()
    redis.wait()
    assert_unavailable()
    with redis_server(tmp_path, redis.port):
        api.wait_for("/v1/jobs")
        after = api.submit(QUICK)
        assert [job["id"] for job in api.get("/v1/jobs").json()["jobs"]] == [after["id"], before["id"]]


def test_a_worker_goes_on_after_its_job_ended_while_redis_was_away(api, redis, tmp_path):
    command = [GUSTLINE, "worker", "--workers", 1, "--redis-url", redis.url]
    with (tmp_path / "log").open("w") as log, running(command, stderr=log):
        interrupted, behind = api.submit(example("tower")), api.submit(QUICK)
        api.reaches(interrupted, "running")
        assert redis.client.llen("interactive-2") == 1, "a busy worker must leave the next job for a free one"
        redis.kill()
        wait_until(lambda: "will be tried again" in (tmp_path / "log").read_text(), "the attempt to end")
        with redis_server(tmp_path, redis.port):
            assert [api.ended(job)["status"] for job in (interrupted, behind)] == ["succeeded"] * 2


def test_a_full_store_gives_no_202(api, redis):
    first = api.submit(QUICK)
    redis.client.config_set("maxmemory", 1)
    refusal = api.post("/v1/jobs", json=QUICK)
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (503, "60")
    assert refusal.json()["type"].endswith("store-full")
    redis.client.config_set("maxmemory", 0)
    assert [job["id"] for job in api.get("/v1/jobs").json()["jobs"]] == [first["id"]]


def test_serve_says_why_it_cannot_start(tmp_path):
    def refusal(*flags):
        run = gustline("serve", "--port", free_port(), "--data-dir", tmp_path, *flags)
        assert run.returncode in (75, 78)
        assert "Traceback" not in run.stderr
        return run.stderr

    with embedded_store(Settings(data_dir=tmp_path / "used")):
        assert "Another Gustline" in refusal("--data-dir", tmp_path / "used")
    assert "--workers must be" in refusal("--workers", "0")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in refusal("--port", taken.getsockname()[1])
