"""Kills the service's processes in a seeded order. It reaches only those under the supervisor that the soak started."""

from collections import Counter
from contextlib import suppress
from random import Random
from threading import Event, Thread
from typing import Self

import psutil
import requests

from tests.support.stack import Service

PARTS = ("store", "api", "worker")
PROCESSES = ("api process", "worker process")


class Killer:
    def __init__(self, service: Service, random: Random, pause: float, *, once_each: bool) -> None:
        self.kills: Counter[str] = Counter()
        self._service = service
        self._random = random
        self._pause = pause
        self._once_each = once_each
        self._done = Event()
        self._thread = Thread(target=self._run)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _run(self) -> None:
        targets = [*PARTS, *PROCESSES]
        while True:
            for target in self._random.sample(targets, len(targets)):
                if self._done.wait(self._pause * self._random.uniform(0.25, 1.75)):
                    return
                choice = self._random.random()
                while not (self._is_up() and self._kill(target, choice)):
                    if self._done.wait(0.2):
                        return
                self.kills[target] += 1
            if self._once_each:
                return
            # The supervisor waits ever longer to restart a part that dies within half a minute, so a pace at which
            # whole parts did would test little but that wait.
            targets = [*PARTS, *PROCESSES * 3]

    def _is_up(self) -> bool:
        with suppress(requests.RequestException):
            return self._service.get("/readyz").ok
        return False

    def _kill(self, target: str, choice: float) -> bool:
        with suppress(psutil.NoSuchProcess):
            victim = self._service.part(target.removesuffix(" process"))
            # A part with no children is still starting.
            if not victim or (target != "store" and not victim.children()):
                return False
            if target in PROCESSES:
                children = victim.children() or [victim]
                victim = children[int(choice * len(children))]
            victim.kill()
            return True
        return False
