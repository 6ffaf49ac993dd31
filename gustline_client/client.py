"""The client. It repeats a call that meets a restart or a full queue, and a repeat never submits a job twice."""

import json
import math
import os
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, cast
from urllib.parse import quote, urlsplit

import requests

from gustline_client.documents import OPEN, Batch, DryRun, Export, Job, Problem, Stage, Status

Source = Mapping[str, Any] | bytes | os.PathLike[str]

_BUSY = (429, 502, 503, 504)
_IDS_A_CALL = 1000
_JOBS_A_PAGE = 200
_LONGEST_WAIT = 25  # seconds for which the service is asked to hold one call
_CHUNK_BYTES = 2**16
_TIMEOUTS = (10, 600)  # to connect, and to answer: a large dry run takes minutes


class Refused(Exception):
    """The service answered with an error."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem["detail"])
        self.problem = problem


class Unreachable(Exception):
    """The service did not answer."""


class Client:
    """Calls a Gustline service. A call that fails raises Refused or Unreachable."""

    def __init__(self, url: str = "http://127.0.0.1:8000", key: str = "", *, patience: float = 60) -> None:
        """`patience` is how many seconds a call goes on being repeated."""
        self.url = url.rstrip("/")
        self.patience = patience
        self._session = requests.Session()
        # A proxy from the environment cannot reach this machine's loopback.
        self._session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")
        self._session.auth = lambda call: _with_key(call, key)

    def calculate(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """The result at once, with no job and no report."""
        return dict(self.call("POST", "/v1/calculations", json=request).json())

    def submit(self, request: Mapping[str, Any], *, idempotency_key: str = "", **options: str | None) -> Job:
        """Queues a job. `options` are the route's query parameters: `callback_url`, `supersedes`."""
        answer = self.call(
            "POST", "/v1/jobs", json=request, params=options, headers=_idempotency_header(idempotency_key)
        )
        return cast(Job, answer.json())

    def job(self, job_id: str) -> Job:
        return cast(Job, self.call("GET", _path("jobs", job_id)).json())

    def jobs(self, job_ids: Iterable[str]) -> dict[str, Job]:
        """The jobs by id. One that does not exist is left out."""
        ids = list(job_ids)
        found: dict[str, Job] = {}
        for first in range(0, len(ids), _IDS_A_CALL):
            answer = self.call("POST", "/v1/jobs/statuses", json={"ids": ids[first : first + _IDS_A_CALL]}).json()
            found |= {job["id"]: job for job in answer["jobs"]}
        return found

    def search(self, words: str = "", **filters: Any) -> Iterator[Job]:
        """Yields the jobs and batches' rows that have all the words, newest first, fetching pages as they are needed.

        `filters` are the route's query parameters, such as `status`, `sealed` and `created_from`.
        """
        return self._pages("/v1/jobs", {"q": words, "limit": _JOBS_A_PAGE, **filters})

    def wait(self, job_id: str, timeout: float | None = None, *, until: Stage = "ended") -> Job:
        """The job, once it has ended in any way, or if `until` says so, once it is calculated. Raises TimeoutError."""
        *_, last = self._watch(_path("jobs", job_id), timeout, until, longest_wait=_LONGEST_WAIT)
        return cast(Job, last)

    def result(self, job_id: str) -> dict[str, Any]:
        return dict(self.call("GET", _path("jobs", job_id, "result")).json())

    def report(self, job_id: str, *, wait: float = 0) -> bytes:
        """The PDF. A batch's waiting row moves to the front. If `wait` seconds pass without it, this raises Refused."""
        deadline = time.monotonic() + wait
        while True:
            asked_at = time.monotonic()
            seconds = math.ceil(max(0, min(_LONGEST_WAIT, deadline - asked_at)))
            try:
                return self.call("GET", _path("jobs", job_id, "report.pdf"), headers=_waiting(seconds)).content
            except Refused as refusal:
                if not refusal.problem["type"].endswith(":not-ready") or time.monotonic() >= deadline:
                    raise
            time.sleep(max(0, asked_at + 1 - time.monotonic()))  # the service may have been too busy to wait

    def exports(self, job_id: str) -> list[Export]:
        """The drawings, models and tables that a finished job can give."""
        return list(self.call("GET", _path("jobs", job_id, "exports")).json()["exports"])

    def export(self, job_id: str, name: str) -> bytes:
        """One of those files, by its name, such as `model.ifc` or `zones.dxf`."""
        return self.call("GET", _path("jobs", job_id, quote(name, safe=""))).content

    def cancel(self, job_id: str) -> Job:
        return cast(Job, self.call("POST", _path("jobs", job_id, "cancel")).json())

    def submit_batch(self, source: Source, *, idempotency_key: str = "", **options: Any) -> Batch:
        """Queues a batch.

        `source` is a document with `jobs`, or a file or its bytes. `options` are the route's query parameters.
        """
        return cast(Batch, self._send_batch(source, options, _idempotency_header(idempotency_key)))

    def check_batch(self, source: Source, **options: Any) -> DryRun:
        """Tells which rows of a batch would be refused, and queues nothing."""
        return cast(DryRun, self._send_batch(source, options | {"dry_run": True}, headers={}))

    def batch(self, batch_id: str) -> Batch:
        return cast(Batch, self.call("GET", _path("batches", batch_id)).json())

    def watch_batch(self, batch_id: str, timeout: float | None = None, *, until: Stage = "ended") -> Iterator[Batch]:
        """Yields the batch about once a second, until it has ended or is calculated. Raises TimeoutError."""
        return self._watch(_path("batches", batch_id), timeout, until, longest_wait=1)

    def wait_batch(self, batch_id: str, timeout: float | None = None, *, until: Stage = "ended") -> Batch:
        """The batch, once it has ended or all its rows are calculated. Raises TimeoutError."""
        *_, last = self._watch(_path("batches", batch_id), timeout, until, longest_wait=_LONGEST_WAIT)
        return cast(Batch, last)

    def batch_jobs(self, batch_id: str, status: Status | None = None) -> Iterator[Job]:
        """Yields a batch's jobs in the order of its rows: all of them, or those with this status."""
        yield from self._pages(_path("batches", batch_id, "jobs"), {"status": status})

    def cancel_batch(self, batch_id: str) -> Batch:
        return cast(Batch, self.call("POST", _path("batches", batch_id, "cancel")).json())

    def retry_batch(self, batch_id: str) -> Batch:
        return cast(Batch, self.call("POST", _path("batches", batch_id, "retry")).json())

    def verify(self, pdf: bytes, *, recalculate: bool = False) -> dict[str, Any]:
        return dict(self.call("POST", "/v1/verifications", data=pdf, params={"recalculate": recalculate}).json())

    def download(self, link: str, file: str | os.PathLike[str]) -> None:
        """Saves one of a job's or a batch's `links`. The file appears whole or not at all."""
        draft = Path(file).with_name(f".{uuid.uuid4().hex}.part")
        try:
            with self.call("GET", link[link.index("/v1/") :], stream=True) as answer, draft.open("wb") as written:
                written.writelines(answer.iter_content(_CHUNK_BYTES))
            draft.replace(file)
        except requests.RequestException as error:
            raise Unreachable(f"The download broke off: {type(error).__name__}") from error
        finally:
            draft.unlink(missing_ok=True)

    def call(self, method: str, path: str, **options: Any) -> requests.Response:
        """Calls any route. `options` are passed on to `requests`."""
        deadline = time.monotonic() + self.patience
        while True:
            failure: Exception
            try:
                answer = self._session.request(
                    method, self.url + path, timeout=_TIMEOUTS, allow_redirects=False, **options
                )
            except requests.exceptions.SSLError as error:
                raise Unreachable(f"The certificate of {self.url} is not trusted: {error}") from error
            except (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError) as error:
                failure = Unreachable(f"{self.url} does not answer ({type(error).__name__}).")
                pause = 1
            else:
                if answer.status_code < 300:
                    return answer
                failure = Refused(_problem(answer))
                if answer.status_code not in _BUSY:
                    raise failure
                retry_after = answer.headers.get("Retry-After", "")
                pause = int(retry_after) if retry_after.isdecimal() else 1
            if time.monotonic() + pause > deadline:
                raise failure
            time.sleep(pause)

    def _pages(self, path: str, query: Mapping[str, Any]) -> Iterator[Job]:
        page = self.call("GET", path, params=query).json()
        yield from page["jobs"]
        while page.get("next_cursor") is not None:
            page = self.call("GET", path, params={**query, "cursor": page["next_cursor"]}).json()
            yield from page["jobs"]

    def _send_batch(self, source: Source, options: dict[str, Any], headers: dict[str, str]) -> Any:
        if isinstance(source, os.PathLike):
            options = {"name": Path(source).name[:200]} | options
            source = Path(source).read_bytes()
        content = source if isinstance(source, bytes) else json.dumps(source)
        parts: dict[str, Any] = {"file": ("batch", content)}
        if defaults := options.pop("defaults", None):
            parts["defaults"] = (None, json.dumps(defaults))
        return self.call("POST", "/v1/batches", files=parts, params=options, headers=headers).json()

    def _watch(self, path: str, timeout: float | None, until: Stage, longest_wait: int) -> Iterator[Any]:
        """Yields a job or a batch until that stage. The service holds each call for up to `longest_wait` seconds."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while True:
            wait = max(1, round(min(longest_wait, deadline - time.monotonic())))
            answer = self.call("GET", path, params={"until": until}, headers=_waiting(wait))
            record = answer.json()
            yield record
            if record["status"] not in OPEN or (until == "calculated" and _is_calculated(record)):
                return
            if time.monotonic() >= deadline:
                raise TimeoutError(f"It is still {record['status']} after {timeout} s.")
            if "Preference-Applied" not in answer.headers:
                time.sleep(1)


def _is_calculated(record: Mapping[str, Any]) -> bool:
    """An older service has neither field, and is waited for to the end."""
    if "counts" in record:
        return record.get("to_calculate") == 0
    return bool(record.get("calculated"))


def _waiting(seconds: int) -> dict[str, str]:
    return {"Prefer": f"wait={seconds}"}


def _with_key(call: requests.PreparedRequest, key: str) -> requests.PreparedRequest:
    if key:
        call.headers["Authorization"] = f"Bearer {key}"
    return call


def _path(kind: str, record_id: str, *more: str) -> str:
    return "/".join(["/v1", kind, quote(record_id, safe=""), *more])


def _idempotency_header(idempotency_key: str) -> dict[str, str]:
    return {"Idempotency-Key": idempotency_key or uuid.uuid4().hex}


def _problem(answer: requests.Response) -> Problem:
    if answer.headers.get("Content-Type", "").startswith("application/problem+json"):
        return cast(Problem, answer.json())
    detail = f"{answer.url} answered {answer.status_code}, and not as Gustline would."
    return {"type": "about:blank", "title": answer.reason, "status": answer.status_code, "detail": detail}
