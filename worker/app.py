"""The worker: a Celery prefork pool, whose main process also sweeps for lost jobs."""

import logging
import os
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from celery import bootsteps, signals

from gustline.backend.settings import Settings
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.clock import Clock
from gustline.backend.store.connection import StoreUnavailable, connect
from gustline.backend.store.installation import Installation, worker_name
from gustline.backend.store.queue import (
    JOB_MESSAGES,
    RUN_JOB,
    TAKE_TURN,
    TURN_MESSAGES,
    celery_app,
    enqueue,
    offer_turn,
)
from gustline.backend.store.rechecks import Rechecks
from gustline.backend.store.store import JobStore
from worker.hangs import HungProcesses, stop_alarm, wind_alarm
from worker.recheck import Rechecker
from worker.report import warm_up
from worker.tasks import Runner

_REDIS_TIMEOUT_SECONDS = 10
_SWEEP_SECONDS = 2
_CLEARINGS_PER_SWEEP = 10
_MESSAGE_SECONDS = 5  # past a job's own time limit, for what else its message runs
_GRACE_SECONDS = 15  # past the time limit, after which the process is killed

_log = logging.getLogger(__name__)


def _prepare_child(scratch: str) -> None:
    """Fonts load after the fork, which Pango's threads would not survive."""
    tempfile.tempdir = scratch
    warm_up()


def _sweep(
    app: Any, clock: Clock, jobs: JobStore, batches: BatchStore, rechecks: Rechecks, heartbeat: Callable[[], None]
) -> None:
    """Clears what has expired, says that this worker is alive, and queues again any work that was lost."""
    try:
        clock.watch()
        # Before the rest, because it makes room in a full store, which refuses them.
        for _ in range(_CLEARINGS_PER_SWEEP):
            if not batches.clear_some():
                break
        heartbeat()
        for job_id in jobs.sweep():
            _log.warning("The job had lost its worker or its message, and is queued again", extra={"job_id": job_id})
            enqueue(app, job_id)
        if batches.needs_message() or rechecks.needs_message():
            offer_turn(app)
    except StoreUnavailable as error:
        _log.warning("The store is unavailable: %s", error)


def _wait_for_room(installation: Installation, clock: Clock, batches: BatchStore) -> None:
    """Celery cannot start on a full store. What expires meanwhile makes room."""
    with suppress(StoreUnavailable):
        while installation.memory().is_overfull:
            clock.watch()
            if not batches.clear_some():
                _log.warning("The store is past its maxmemory. Delete jobs, or raise that")
                time.sleep(_SWEEP_SECONDS)


def run_worker(settings: Settings) -> int:
    """Runs the worker until it is stopped, and returns its exit code."""
    client = connect(settings.redis_url, _REDIS_TIMEOUT_SECONDS)
    runner = Runner(client, settings.time_limit)
    rechecker = Rechecker(client)
    installation = Installation(client)
    batches = BatchStore(client)
    clock = Clock(client)
    _wait_for_room(installation, clock, batches)
    app = celery_app(settings.redis_url, _REDIS_TIMEOUT_SECONDS)
    app.conf.update(
        task_soft_time_limit=settings.time_limit + _MESSAGE_SECONDS,
        task_time_limit=settings.time_limit + _GRACE_SECONDS,
    )
    name = worker_name(os.getpid())
    heartbeat = partial(installation.worker_is_alive, name)
    sweep = partial(_sweep, app, clock, JobStore(client), batches, Rechecks(client), heartbeat)

    @app.task(name=RUN_JOB)
    def run(job_id: str) -> None:
        runner.run_job(job_id)

    @app.task(name=TAKE_TURN)
    def take_turn() -> None:
        # One kind of message serves both, so that neither keeps the other's out of the queue.
        rechecker.take_turn(partial(offer_turn, app))
        runner.take_turns(partial(offer_turn, app))

    class Sweeper(bootsteps.StartStopStep):  # type: ignore[misc]
        """Sweeps on a timer.

        As a step of the consumer, it starts again after each reconnection, and sends the worker's heartbeat only while
        jobs are being taken.
        """

        requires = ("celery.worker.consumer.tasks:Tasks",)
        timer = None
        hung = HungProcesses()

        def start(self, consumer: Any) -> None:
            self.tick(consumer)
            self.timer = consumer.timer.call_repeatedly(_SWEEP_SECONDS, self.tick, (consumer,))

        def tick(self, consumer: Any) -> None:
            wind_alarm()
            self.hung.kill_any(consumer.pool, time.monotonic())
            sweep()

        def stop(self, _consumer: Any) -> None:
            stop_alarm()
            if self.timer:
                self.timer.cancel()

        shutdown = stop

    app.steps["consumer"].add(Sweeper)
    app.set_default()
    signals.setup_logging.connect(lambda **_: None, weak=False)  # so that Celery leaves logging as it is

    # WeasyPrint unpacks fonts into a temporary folder, which pool children leave behind.
    with tempfile.TemporaryDirectory(prefix="gustline-worker-") as scratch:
        signals.worker_process_init.connect(lambda **_: _prepare_child(scratch), weak=False)
        worker = app.Worker(
            hostname=name,
            queues=[JOB_MESSAGES, TURN_MESSAGES],
            pool="prefork",
            concurrency=settings.workers,
            loglevel="WARNING",
            quiet=True,
            without_mingle=True,
            without_gossip=True,
            without_heartbeat=True,
        )
        try:
            worker.start()
        finally:
            with suppress(StoreUnavailable):
                installation.worker_has_stopped(name)
    return int(worker.exitcode or 0)
