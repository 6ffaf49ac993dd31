"""The Celery queue. A message only names a job, or asks for a batch's next rows: the store decides what runs."""

import logging
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

INTERACTIVE = "interactive"
BULK = "bulk"
QUEUES = (INTERACTIVE, BULK)
# Celery's names for the two. The worker of format 1 reads the bare names, and must get no message.
JOB_MESSAGES = f"{INTERACTIVE}-2"
TURN_MESSAGES = f"{BULK}-2"
RUN_JOB = "gustline.run_job"
TAKE_TURN = "gustline.take_turn"

_log = logging.getLogger(__name__)


def broker_url(redis_url: str) -> str:
    """The URL as kombu needs it: it spells a unix socket differently, and checks a TLS certificate only if asked."""
    parts = urlsplit(redis_url)
    query = dict(parse_qsl(parts.query))
    if parts.scheme == "unix":
        return f"redis+socket://{parts.netloc}{parts.path}?virtual_host={query.get('db', 0)}"
    if parts.scheme == "rediss":
        return parts._replace(query=urlencode({"ssl_cert_reqs": "required", **query})).geturl()
    return redis_url


def celery_app(redis_url: str, timeout: float) -> Any:
    app = Celery("gustline", broker=broker_url(redis_url), set_as_current=False)
    app.conf.update(
        # With a result backend, a lost connection loses running tasks and stalls publishing for 19 s.
        task_ignore_result=True,
        task_default_queue=JOB_MESSAGES,
        task_publish_retry=False,
        # Messages are acknowledged at once. It is the job's lease that brings it back if its worker dies.
        task_acks_late=False,
        # A message is taken only when a process is free, so an interactive job never waits behind bulk ones.
        # A prefetch limit cannot be used for this: kombu never frees the slot of an acknowledgement that failed while
        # Redis was away, and the worker then sits idle for good.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=0,
        worker_max_tasks_per_child=500,
        worker_max_memory_per_child=250_000,
        worker_proc_alive_timeout=60,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_timeout=timeout,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            # Kombu's own record of unacknowledged messages is not needed, and a full store would refuse it, fatally.
            "ack_emulation": False,
            "queue_order_strategy": "priority",
            "socket_timeout": timeout,
            "socket_connect_timeout": min(timeout, 2),
        },
    )
    return app


def enqueue(app: Any, job_id: str) -> None:
    """Asks a worker to run a single job."""
    _send(app, RUN_JOB, JOB_MESSAGES, job_id)


def offer_turn(app: Any) -> None:
    """Asks a worker to run the next rows of whichever batch has waited longest, and a slice of any recheck."""
    _send(app, TAKE_TURN, TURN_MESSAGES)


def _send(app: Any, task: str, queue: str, *arguments: str) -> None:
    """A failure is only logged. The work is stored already, and the sweep will send another message."""
    try:
        app.send_task(task, args=arguments, queue=queue, ignore_result=True)
    except (KombuError, RedisError, OSError) as error:
        _log.warning("Work is stored but not yet queued: %s", error, extra={"job_id": "".join(arguments)})
