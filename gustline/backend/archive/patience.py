"""Gives up on a call that hangs, as any call to a lost network folder can."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import Any, TypeVar

Returned = TypeVar("Returned")

_MOST_OVERDUE = 4


class Patience:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._overdue: set[Future[Any]] = set()

    def call(self, function: Callable[[], Returned]) -> Returned:
        """Raises TimeoutError if the call takes too long, and at once while several earlier ones still hang."""
        if len(self._overdue) >= _MOST_OVERDUE:
            raise TimeoutError("it does not answer")
        outcome: Future[Returned] = Future()

        def run() -> None:
            try:
                outcome.set_result(function())
            except Exception as error:
                outcome.set_exception(error)

        # A pool's threads would keep the process from ending while they hang.
        Thread(target=run, daemon=True).start()
        if not wait([outcome], self._seconds).done:
            self._overdue.add(outcome)
            outcome.add_done_callback(self._overdue.discard)
            raise TimeoutError("it does not answer")
        return outcome.result()
