"""Compares what the service holds after the soak with what was sent to it."""

import hashlib
import json
import math
import subprocess
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from random import Random
from typing import Any

from benchmarks.soak.work import Sent, Work
from gustline.backend.archive import open_archive
from gustline.backend.settings import Settings
from gustline.backend.store.audit import Audit
from gustline.backend.store.connection import StoreUnavailable, connect
from gustline.backend.store.moving import DOOMED, backlog
from gustline.backend.store.store import JobStore
from gustline.core.json_text import canonical_json
from gustline.engine.dispatch import answer
from service.cli.embedded import embedded_url
from tests.support.stack import GUSTLINE

_SHARE_RECALCULATED = 0.02
Document = dict[str, Any]


class Proof:
    def __init__(self, work: Work, random: Random) -> None:
        self._work = work
        self._random = random
        self._data_dir = work.service.data_dir
        self._redis = connect(embedded_url(self._data_dir), 30)
        self._archive = open_archive(Settings(data_dir=self._data_dir), self._redis)
        self._jobs = JobStore(self._redis, self._archive)
        self._job_ids: set[str] = set()
        self._counts: Counter[str] = Counter()

    def wait_for_archive(self) -> None:
        while True:
            with suppress(StoreUnavailable):
                if not any(backlog(self._redis, 0)):
                    return
            self._work.deadline.pause("waiting for the archive")

    def run(self) -> dict[str, object]:
        self._work.call("GET", "/readyz")
        self._check_lists()
        for sent in self._work.sent:
            if sent.fate == "deleted":
                self._check_gone(sent)
            else:
                self._check_kept(sent)
        self._check_endings()
        self._check_audit_log()
        self._check_archive()
        self._check_store()
        return {name: f"{count:,}" for name, count in self._counts.items()}

    def _listed(self, path: str, **query: Any) -> Iterator[Document]:
        name = path.rpartition("/")[2]
        while True:
            page = self._work.call("GET", path, params={"limit": 200, **query}).json()
            yield from page[name]
            if page["next_cursor"] is None:
                return
            query["cursor"] = page["next_cursor"]

    def _found(self, words: str) -> list[str]:
        return sorted(job["id"] for job in self._listed("/v1/jobs", q=words))

    def _check_lists(self) -> None:
        listed = [record["id"] for path in ("/v1/jobs", "/v1/batches") for record in self._listed(path)]
        _require_same(listed, [sent.id for sent in self._work.sent if sent.fate != "deleted"], "The lists")

    def _check_gone(self, sent: Sent) -> None:
        self._work.call("GET", sent.path, 404)
        assert not self._found(sent.word), f"Search finds {sent.path}, which was deleted"
        self._counts["Jobs and rows deleted"] += len(sent.speeds)

    def _check_kept(self, sent: Sent) -> None:
        self._work.deadline.seconds_left("the proof")
        record = self._work.call("GET", sent.path).json()
        jobs = list(self._listed(f"{sent.path}/jobs", limit=1000)) if sent.is_batch else [record]
        statuses = ["succeeded" if speed > 0 else "failed" for speed in sent.speeds]
        assert [job["status"] for job in jobs] == statuses, f"The rows of {sent.path}"
        if sent.is_batch:
            assert +Counter(record["counts"]) == Counter(statuses), record
        ids = [job["id"] for job in jobs]
        self._job_ids.update(ids)
        _require_same(self._found(sent.word), ids, f"Search for {sent.word}")
        one = self._random.choice(ids)
        assert self._found(one) == [one], f"Search for {one}"

        parts = zip(jobs, self._jobs.parts(ids, "request"), self._jobs.parts(ids, "result"), strict=True)
        for index, (job, request, result) in enumerate(parts):
            self._check_job(job, sent.request(index), request, result)
            if sent.has_reports:
                self._check_report(job, sent)

    def _check_job(self, job: Document, sent: Document, request: bytes, result: bytes | None) -> None:
        assert request == canonical_json(sent), f"The request of {job}"
        assert hashlib.sha256(request).hexdigest() == job["fingerprint"], job
        self._counts["Jobs and rows kept"] += 1
        if job["status"] == "failed":
            assert (result, job["error"]["status"]) == (None, 422), job
            self._counts["Rows that failed, as they were meant to"] += 1
            return
        stored = json.loads(result)
        speed, values = sent["site"]["wind_speed"], stored["values"]
        assert (stored["project"], values["V"]) == (sent["project"], speed), f"The result of {job}"
        assert math.isclose(values["qh"], 0.00256 * values["Kh"] * speed**2), f"The pressure of {job}"
        self._counts["Results checked against their requests"] += 1
        if self._random.random() < _SHARE_RECALCULATED:
            again = json.loads(json.dumps(answer(sent)))
            assert all(stored[name] == again[name] for name in ("values", "totals", "steps")), f"The result of {job}"
            self._counts["Results calculated again"] += 1

    def _check_report(self, job: Document, sent: Sent) -> None:
        report = self._work.call("GET", job["links"]["report"]).content
        is_sealed = sent.fate == "sealed"
        assert hashlib.sha256(report).hexdigest() == job["report_sha256"] or is_sealed, f"The report of {job}"
        assert report.startswith(sent.report), f"The report of {job} is not the one that was first downloaded"
        verdict = self._work.call("POST", "/v1/verifications", data=report).json()
        assert (verdict["valid"], verdict["sealed"], verdict["job"]["id"]) == (True, is_sealed, job["id"]), verdict
        self._counts["Reports verified"] += 1
        if is_sealed:
            self._counts["Of them, sealed"] += 1

    def _check_endings(self) -> None:
        """The scripts count each ending in the step that makes it, so a job that ended twice would show here."""
        service = self._work.service
        speeds = [speed for sent in self._work.sent for speed in sent.speeds]
        assert service.metric("gustline_jobs_ended_total") == len(speeds), "The count of endings"
        assert service.metric("gustline_jobs_running") == service.metric("gustline_queue_depth") == 0, "Open jobs"
        self._counts["Attempts that a kill interrupted"] = int(service.metric("gustline_attempts_lost_total"))
        self._counts["The store's memory in bytes"] = int(service.metric("gustline_store_used_bytes"))

    def _check_audit_log(self) -> None:
        entries = list(Audit(self._redis, self._archive).all())
        for actions, fates in (
            (("job submitted", "batch submitted"), ("kept", "sealed", "deleted")),
            (("report sealed",), ("sealed",)),
            (("job deleted", "batch deleted"), ("deleted",)),
        ):
            logged = [entry["subject"] for entry in entries if entry["action"] in actions]
            _require_same(logged, [sent.id for sent in self._work.sent if sent.fate in fates], f"The log of {actions}")

    def _check_archive(self) -> None:
        """No part is left in Redis, and no file is left of a job that is gone."""
        in_redis = list(self._redis.scan_iter("gustline:job:*:re[qsp]*", count=10_000))
        assert not in_redis, f"Still in Redis: {in_redis[:5]}"
        to_be_removed = {name.decode() for name in self._redis.zrange(DOOMED, 0, -1)}
        names = [name for name in self._archive.names("jobs/") if name not in to_be_removed]
        strays = [name for name in names if name.split("/")[2] not in self._job_ids or name.endswith(".draft")]
        assert not strays, f"Stray files in the archive: {strays[:5]}"
        self._counts["Files in the archive"] = len(names)

    def _check_store(self) -> None:
        command = [GUSTLINE, "check-store", "--data-dir", self._data_dir, "--redis-url", embedded_url(self._data_dir)]
        seconds = self._work.deadline.seconds_left("check-store")
        run = subprocess.run(command, capture_output=True, text=True, timeout=seconds)
        assert run.returncode == 0, run.stdout + run.stderr


def _require_same(found: list[str], expected: list[str], what: str) -> None:
    missing, extra = Counter(expected) - Counter(found), Counter(found) - Counter(expected)
    assert not missing, f"{what}: missing {list(missing)[:5]}"
    assert not extra, f"{what}: extra or doubled {list(extra)[:5]}"
