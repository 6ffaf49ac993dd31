"""Real processes are killed in mid-batch, and real limits are met. Every accepted job still ends, once."""

import json
from collections import Counter
from contextlib import suppress
from functools import partial

import psutil

from tests.support.buildings import building, example
from tests.support.stack import api_alone, gustline, serving, wait_until, worker_alone
from worker.tasks import MAX_ATTEMPTS

SUMMARY = building(report={"detail": "summary"})


def sweep(count):
    return {"defaults": SUMMARY, "sweep": {"site.wind_speed": [100 + number / 100 for number in range(count)]}}


def kill(*processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def test_every_part_is_killed_in_mid_batch_and_then_all_at_once(tmp_path):
    def done():
        counts = service.get(reports["links"]["self"]).json().get("counts")
        return counts["succeeded"] if counts else 0

    def one_more_report():
        before = wait_until(lambda: service.get(reports["links"]["self"]).json().get("counts"), "the API")["succeeded"]
        wait_until(lambda: done() > before, "work to go on")
        assert before + 1 < reports["total"], "the batch must still be running"

    with serving(tmp_path, workers=2, env={"GUSTLINE_LOG_LEVEL": "warning"}) as service:
        reports, numbers = service.submit_batch(sweep(36)), service.submit_batch(sweep(900), reports="false")
        one_more_report()
        kill(service.part("worker").children()[0])
        for name in ("worker", "store"):
            one_more_report()
            kill(service.part(name))
            if name == "worker":  # while no worker runs, so that the batch does not end meanwhile
                kill(service.part("api"))
        one_more_report()
        single = service.submit(example("office"))
        service.reaches(single, "running", "succeeded")
        supervisor = psutil.Process(service.process.pid)
        kill(supervisor, *supervisor.children(recursive=True))

    with serving(tmp_path, workers=2, env={"GUSTLINE_LOG_LEVEL": "warning"}) as service:
        for batch in (reports, numbers):
            counts, rows = service.ended(batch)["counts"], service.rows(batch)
            assert +Counter(counts) == Counter(job["status"] for job in rows) == {"succeeded": batch["total"]}
        assert all(service.get(job["links"]["report"]).content.startswith(b"%PDF") for job in service.rows(reports))
        assert service.report(single).startswith(b"%PDF")
        assert service.metric("gustline_jobs_ended_total") == 937
        assert service.metric("gustline_job_run_seconds_count", queue="bulk") == 936
        assert service.metric("gustline_attempts_lost_total") >= 3


def test_a_job_that_always_kills_its_process_fails_and_blocks_nothing(api, redis):
    def is_on_attempt(number):
        latest = api.get(job["links"]["self"]).json()
        return (latest["status"], latest["attempts"]) == ("running", number)

    with worker_alone(redis.url) as worker:
        job = api.submit(example("tower", report={"detail": "full"}))
        behind = api.submit_batch(sweep(2), reports="false")
        for attempt in range(1, MAX_ATTEMPTS + 1):
            wait_until(partial(is_on_attempt, attempt), "the next attempt")
            kill(*psutil.Process(worker.pid).children())
            redis.client.zadd("gustline:work:running", {job["id"]: 0}, xx=True)  # in place of waiting for its lease
        assert api.ended(job)["error"]["type"].endswith("worker-lost")
        assert api.ended(behind)["status"] == "succeeded"


def test_a_job_past_its_time_fails_blocks_nothing_and_can_be_retried(api, redis, tmp_path):
    slow = example("tower", report={"detail": "full"})
    with (tmp_path / "log").open("w") as log, worker_alone(redis.url, {"GUSTLINE_TIME_LIMIT": "1"}, stderr=log):
        batch = api.post("/v1/batches", json={"jobs": [slow]}, headers={"X-Request-Id": "example-7"}).json()
        behind = api.submit_batch(sweep(2), reports="false")
        assert [api.ended(each)["status"] for each in (batch, behind)] == ["failed", "succeeded"]
    (job,) = api.rows(batch)
    assert job["error"]["type"].endswith("time-limit")
    assert api.metric("gustline_job_failures_total", kind="time-limit") == 1
    lines = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    ids = {"request_id": "example-7", "job_id": job["id"], "batch_id": batch["id"], "status": "failed"}
    assert any(ids.items() <= line.items() for line in lines)

    assert api.post(f"{batch['links']['self']}/retry").status_code == 202
    with worker_alone(redis.url):
        assert api.ended(batch)["counts"]["succeeded"] == 1


def test_limits_refuse_and_retention_is_shown(redis, tmp_path):
    env = {"GUSTLINE_MAX_WAITING_JOBS": "1", "GUSTLINE_MAX_WAITING_ROWS": "400", "GUSTLINE_RETENTION_DAYS": "36500"}
    with (tmp_path / "log").open("w") as log, api_alone(redis.url, env, stderr=log) as api:
        job, batch = api.submit(SUMMARY), api.submit_batch(sweep(1))
        assert all(int(each["expires_at"][:4]) - int(each["created_at"][:4]) >= 99 for each in (job, batch))
        for refusal in (api.post("/v1/jobs", json=SUMMARY), api.post("/v1/batches", json=sweep(400))):
            assert (refusal.status_code, refusal.headers["Retry-After"]) == (429, "30")

        redis.client.config_set("maxmemory", 20_000_000)
        refusal = api.post("/v1/batches", json=sweep(300))
        assert (refusal.status_code, refusal.headers["Retry-After"]) == (503, "60")
        assert refusal.json()["type"].endswith("store-full")
        assert api.submit_batch(sweep(300), reports="false")
        assert len(api.get("/v1/batches").json()["batches"]) == 2
    lines = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    assert any(line.get("job_id") == job["id"] and line["request_id"] for line in lines)
    assert any(line.get("request_id") == refusal.headers["X-Request-Id"] for line in lines)


def test_work_waits_in_a_full_store_and_goes_on_when_there_is_room(api, redis, tmp_path):
    with (tmp_path / "log").open("w") as log, worker_alone(redis.url, stderr=log):
        batch = api.submit_batch(sweep(4))
        api.reaches(batch, "running")
        redis.client.config_set("maxmemory", 1)
        wait_until(lambda: "maxmemory" in (tmp_path / "log").read_text(), "the worker to be refused")
        redis.client.config_set("maxmemory", 0)
        assert api.ended(batch)["counts"]["succeeded"] == 4


def test_a_redis_that_evicts_is_refused(redis):
    redis.client.config_set("maxmemory", 10**9, "maxmemory-policy", "allkeys-lru")
    run = gustline("api", "--redis-url", redis.url)
    assert run.returncode == 78
    assert "noeviction" in run.stderr
