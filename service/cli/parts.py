"""Running the API, a worker or a single report, with the checks that must pass first."""

import gc
import logging
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from gustline.backend.logs import start_logging
from gustline.backend.settings import SettingError, Settings, is_loopback
from gustline.backend.signing.keys import StampKey, data_dir_key, supplied_key
from gustline.backend.store.api_keys import ApiKeys
from gustline.backend.store.connection import Client, NewerFormat, StoreUnavailable, connect
from gustline.backend.store.installation import Installation
from gustline.backend.store.migration import check_store_format, migrate
from gustline.backend.store.server import is_append_only, why_unfit
from gustline.core.json_text import canonical_json
from gustline.engine.dispatch import answer
from report_templates.glyphs import unprintable
from report_templates.letterhead import Letterhead
from service.cli import USUAL_COLLECTION
from service.cli.embedded import embedded_store, embedded_url, is_running, with_embedded_store
from service.cli.exits import NotNow

_log = logging.getLogger(__name__)


@contextmanager
def reachable_redis(redis_url: str, patience: float = 0) -> Iterator[Client]:
    """A client of a Redis that answers, having waited up to `patience` seconds for it."""
    client = connect(redis_url, 5)
    deadline = time.monotonic() + patience
    try:
        while True:
            try:
                Installation(client).ping()
                break
            except StoreUnavailable:
                if time.monotonic() >= deadline:
                    raise
                time.sleep(0.2)
        yield client
    except StoreUnavailable as error:
        raise NotNow(f"Cannot use Redis: {error}") from None
    finally:
        client.close()


@contextmanager
def store_client(settings: Settings) -> Iterator[Client]:
    """A client of the store. With no service running, the embedded store is started for as long as it is needed."""
    with ExitStack() as stack:
        if not settings.redis_url and not is_running(settings.data_dir):
            stack.enter_context(embedded_store(settings))
        yield stack.enter_context(reachable_redis(settings.redis_url or embedded_url(settings.data_dir)))


def check_store(client: Client) -> None:
    """Refuses a store that could lose jobs, is of a later release, or is half restored."""
    if reason := why_unfit(client):
        raise SettingError(reason)
    if not is_append_only(client):
        _log.warning(
            "Redis has appendonly off, so a restart of it loses jobs, seals, people and revocations. "
            "Set appendonly yes and appendfsync always."
        )
    try:
        check_store_format(client)
    except NewerFormat as error:
        raise SettingError(str(error)) from None
    check_whole(client)


def check_whole(client: Client) -> None:
    """Refuses a store that is half restored, whose jobs are not yet listed."""
    if Installation(client).is_half_restored():
        raise SettingError("A restore into this store was interrupted. Run `gustline restore` again.")


def _with_store(settings: Settings) -> Settings:
    """The settings, with the running embedded store's URL if they name no Redis."""
    if settings.redis_url:
        return settings
    if not is_running(settings.data_dir):
        raise SettingError("This part needs a store. Give --redis-url, or run everything with `gustline serve`.")
    return with_embedded_store(settings)


def check_may_listen(settings: Settings) -> None:
    """Refuses an address that is taken, or one that others could reach while nobody has to sign in."""
    if not is_loopback(settings.host):
        with reachable_redis(settings.redis_url, patience=10) as client:
            if ApiKeys(client).is_keyless():
                raise SettingError(
                    f"Gustline will not listen on {settings.host} with no person or API key. "
                    "Make one: gustline people add, or gustline keys create"
                )
    try:
        family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
        socket.create_server((settings.host, settings.port), family=family).close()
    except OSError as error:
        raise NotNow(f"Cannot listen on {settings.address}: {error.strerror}. Give another --port or --host.") from None


def install_stamp_key(client: Client, key: StampKey | None) -> None:
    """Makes the key the store's, in place of any that it has. With None, the store keeps its own."""
    if key:
        Installation(client).install_stamp_key(key.pem, key.certificate_pem, replace=True)


def collect_as_usual() -> None:
    """Undoes the pause in garbage collection that this package's __init__ makes for start-up."""
    gc.freeze()
    gc.set_threshold(*USUAL_COLLECTION)


def api_alone(settings: Settings) -> None:
    from service.server import run_api

    start_logging(settings.log_level)
    settings = _with_store(settings)
    with (
        suppress(NotNow),
        reachable_redis(settings.redis_url) as client,
    ):  # the API starts without Redis, and answers 503
        check_store(client)
        migrate(client)
    check_may_listen(settings)
    collect_as_usual()
    run_api(settings)


def check_renderer() -> None:
    try:
        import weasyprint  # noqa: F401
    except OSError as error:
        raise SettingError(
            f"Reports need Pango and HarfBuzz ({error}). On Debian or Ubuntu: "
            "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
        ) from None


def worker_alone(settings: Settings) -> int:
    check_renderer()
    from worker.app import run_worker
    from worker.tasks import shared_stamp_key

    settings = _with_store(settings)
    key = supplied_key(settings)
    start_logging(settings.log_level)
    with reachable_redis(settings.redis_url, patience=30) as client:
        check_store(client)
        install_stamp_key(client, key)
        shared_stamp_key(Installation(client))  # made now if need be, so that its certificate can be fetched
    collect_as_usual()
    return run_worker(settings)


def check_worker(settings: Settings) -> int:
    """The exit code of `worker --check`: 0 if a worker on this host is alive."""
    with reachable_redis(_with_store(settings).redis_url) as client:
        hosts = {name.partition("@")[2] for name in Installation(client).live_workers()}
    return 0 if socket.gethostname() in hosts else 1


def offline_report(settings: Settings, request: Any) -> bytes:
    """A request's stamped report, made with no server."""
    result = answer(request, check_text=unprintable)
    letterhead = Letterhead.from_settings(settings)._replace(base_url="")
    check_renderer()
    from worker.report import stamped_report
    from worker.tasks import shared_stamp_key

    if key := supplied_key(settings):
        key_pem = key.pem
    elif settings.redis_url:
        with reachable_redis(settings.redis_url) as client:
            key_pem = shared_stamp_key(Installation(client))
    else:
        key_pem = data_dir_key(settings).pem
    return stamped_report(uuid.uuid4().hex, canonical_json(request), result, letterhead, key_pem)
