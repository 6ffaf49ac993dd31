"""What the soak asks of the service, as a careful client would, and its own record of what it was told."""

import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Any

import requests

from benchmarks.soak.killer import PARTS, PROCESSES, Killer
from tests.support.buildings import building
from tests.support.stack import PASSWORD, Client, Service

_PASSPHRASE = "an example passphrase"
_ROWS_A_ROUND = 1000
_FEWEST_ROUNDS = len(PARTS) + len(PROCESSES) + 1
_ROUNDS_AHEAD = 10  # so that the workers have rows while those of a killed one wait for their leases
_SURFACE = {"type": "surface", "height": 45, "Cp": 0.8, "GCpi": 0.18, "area": 60}
_FATES = ("sealed", "deleted", "kept")


class Deadline:
    def __init__(self, minutes: float) -> None:
        self._end = time.monotonic() + 60 * minutes

    def seconds_left(self, doing: str) -> float:
        left = self._end - time.monotonic()
        assert left > 0, f"The time ran out at: {doing}"
        return left

    def pause(self, doing: str) -> None:
        time.sleep(min(self.seconds_left(doing), 0.2))


@dataclass
class Sent:
    """A single job, or a batch."""

    word: str  # in its project's name, and in no other's
    speeds: list[float]  # one for each row; a negative one must fail
    is_batch: bool
    has_reports: bool
    fate: str = "kept"
    id: str = ""
    report: bytes = b""  # of a single job, as it was first downloaded

    @cached_property
    def path(self) -> str:
        return f"/v1/{'batches' if self.is_batch else 'jobs'}/{self.id}"

    def request(self, index: int) -> dict[str, Any]:
        """One row in ten is a building. The rest are quick to calculate, since it is the store that is on trial."""
        project = {"name": f"Soak {self.word}", "number": str(index)}
        request = building(V=self.speeds[index], project=project, report={"detail": "summary"})
        if index % 10 != 9:
            request["structure"] = _SURFACE
        return request


class Work:
    def __init__(self, service: Service, random: Random, deadline: Deadline) -> None:
        self.service = service
        self.deadline = deadline
        self.sent: list[Sent] = []
        self.repeats = 0
        self._random = random
        self._engineer = _engineer(service)

    def call(self, method: str, path: str, *expected: int, **options: Any) -> requests.Response:
        """Repeats a request until the service answers it."""
        while True:
            with suppress(requests.RequestException):
                response = self._engineer.call(method, path, **options)
                if response.status_code not in (429, 503):
                    assert response.status_code in (expected or (200,)), f"{method} {path}: {response.text}"
                    return response
            assert self.service.process.poll() is None, "The supervisor has stopped"
            self.repeats += 1
            self.deadline.pause(f"{method} {path}")

    def run(self, rows: int, killer: Killer) -> None:
        count = max(rows // _ROWS_A_ROUND, _FEWEST_ROUNDS)
        unsettled = []
        for number in range(count):
            # However short the soak, each kind of kill falls within it.
            while killer.kills.total() < min(number, _FEWEST_ROUNDS - 1):
                self.deadline.pause("waiting for a kill")
            unsettled.append(self._send_round(number, len(range(number, rows, count))))
            if len(unsettled) > _ROUNDS_AHEAD:
                self._settle(unsettled.pop(0))
        for sent in unsettled:
            self._settle(sent)

    def _send_round(self, number: int, rows: int) -> list[Sent]:
        speeds = self._speeds(rows)
        speeds[self._random.randrange(rows)] = -1
        sent = [
            Sent(f"rows{number}x", speeds, is_batch=True, has_reports=False),
            Sent(f"job{number}x", self._speeds(1), is_batch=False, has_reports=True, fate=_FATES[number % 3]),
        ]
        if number % 10 == 1:
            sent.append(Sent(f"reports{number}x", self._speeds(3), is_batch=True, has_reports=True))
            sent.append(Sent(f"gone{number}x", self._speeds(30), is_batch=True, has_reports=False, fate="deleted"))
        for submission in sent:
            self._submit(submission)
        return sent

    def _speeds(self, count: int) -> list[float]:
        return [round(self._random.uniform(100, 160), 6) for _ in range(count)]

    def _submit(self, sent: Sent) -> None:
        path, document = "/v1/jobs", sent.request(0)
        if sent.is_batch:
            path = f"/v1/batches?reports={str(sent.has_reports).lower()}"
            document = {"jobs": [sent.request(index) for index in range(len(sent.speeds))]}
        sent.id = self.call("POST", path, 202, json=document, headers={"Idempotency-Key": sent.word}).json()["id"]
        self.sent.append(sent)

    def _settle(self, submissions: list[Sent]) -> None:
        """Waits for each to end, and then seals or deletes it if that is its fate."""
        for sent in submissions:
            while not (ended := self.call("GET", sent.path).json())["finished_at"]:
                self.deadline.pause(f"waiting for {ended}")
            assert ended["status"] == "succeeded", ended
            if not sent.is_batch:
                sent.report = self.call("GET", f"{sent.path}/report.pdf").content
            # A 409 or a 404 means that an earlier try worked, and its answer was lost. The proof checks that.
            if sent.fate == "sealed":
                act = {"sha256": ended["report_sha256"], "passphrase": _PASSPHRASE}
                self.call("POST", f"{sent.path}/seal", 200, 409, json=act)
            elif sent.fate == "deleted":
                self.call("DELETE", sent.path, 204, 404)


def _engineer(service: Service) -> Client:
    person = {"name": "Example Administrator", "role": "administrator", "password": PASSWORD}
    service.post("/v1/people", json=person | {"username": "administrator"}).raise_for_status()
    person |= {"username": "engineer", "name": "Example Engineer", "role": "engineer"}
    service.signed_in("administrator").post("/v1/people", json=person).raise_for_status()
    engineer = service.signed_in("engineer")
    licence = {"jurisdiction": "Exampleland", "number": "PE 12345", "expires": "2999-12-31"}
    engineer.put("/v1/engineers/engineer/licences", json={"licences": [licence]}).raise_for_status()
    engineer.post("/v1/engineer/trial-key", json={"passphrase": _PASSPHRASE}).raise_for_status()
    return engineer
