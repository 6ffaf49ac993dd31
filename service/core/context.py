"""The stores and settings that the pages and routes work with, made once for the application."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import BoundedSemaphore

from flask import current_app, g, request

from gustline import Annexes
from gustline.backend.archive import configured_archive
from gustline.backend.settings import Settings
from gustline.backend.store.audit import Audit
from gustline.backend.store.batches import BatchStore
from gustline.backend.store.callbacks import Callbacks
from gustline.backend.store.connection import connect
from gustline.backend.store.engineers import Engineers
from gustline.backend.store.history import History
from gustline.backend.store.installation import Installation
from gustline.backend.store.queue import celery_app
from gustline.backend.store.rechecks import Rechecks
from gustline.backend.store.seals import Seals
from gustline.backend.store.search import JobFinder
from gustline.backend.store.sites import Sites
from gustline.backend.store.store import JobStore
from gustline.backend.store.table_checks import TableChecks
from gustline.engine.table_checks import Given, with_checks
from report_templates.letterhead import Letterhead
from service.core.accounts import Accounts
from service.core.callbacks import Sender
from service.core.problems import Problem
from service.core.verification import authorities

THREADS = 32  # requests that run at once in a process
# A frozen Redis must give its 503 within two seconds, even if both connecting and reading time out.
_REDIS_TIMEOUT_SECONDS = 0.9
_BULK_TIMEOUT_SECONDS = 10


class Context:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        client = connect(settings.redis_url, _REDIS_TIMEOUT_SECONDS)
        self.client = client
        self.archive = configured_archive(settings, client)
        self.jobs = JobStore(client, self.archive)
        self.finder = JobFinder(client)
        self.installation = Installation(client)
        self.audit = Audit(client, self.archive)
        self.accounts = Accounts(client)
        self.engineers = Engineers(client)
        self.history = History(client, self.archive)
        self.seals = Seals(client)
        self.table_checks = TableChecks(client)
        self.sites = Sites(client)
        self.rechecks = Rechecks(client)
        self.authorities = authorities(settings)
        self.batches = BatchStore(connect(settings.redis_url, _BULK_TIMEOUT_SECONDS), self.archive)
        self.celery = celery_app(settings.redis_url, _REDIS_TIMEOUT_SECONDS)
        self.letterhead = Letterhead.from_settings(settings)
        self.annexes = Annexes(settings.annex_dir)
        self.sender = Sender(settings, Callbacks(client))
        # Waiting clients may hold half of the turns, large files a quarter and strangers' files an eighth, so quick
        # requests always find one.
        self.waiting_room = BoundedSemaphore(THREADS // 2)
        self._heavy_room = BoundedSemaphore(THREADS // 4)
        self._strangers_room = BoundedSemaphore(THREADS // 8)
        self._strangers_uploads = BoundedSemaphore(THREADS // 4)

    def current_letterhead(self) -> Letterhead:
        """The letterhead of the settings, with whatever an administrator has set over it."""
        return self.letterhead._replace(**self.installation.firm())

    def with_table_checks(self, answer: Given) -> Given:
        """A result or a comparison, with this installation's checks of its tables."""
        return with_checks(answer, self.table_checks.by_digest)

    def heavy_work(self) -> AbstractContextManager[None]:
        """Reads the body, and then takes one of the few places for handling a large file, or refuses with a 429."""
        read_body()
        return _place_in(self._heavy_room if g.get("caller") else self._strangers_room)

    def strangers_upload(self) -> AbstractContextManager[None]:
        return _place_in(self._strangers_uploads)


@contextmanager
def _place_in(room: BoundedSemaphore) -> Iterator[None]:
    if not room.acquire(blocking=False):
        raise Problem(429, "busy", "Too many large files are being handled at once.", {"Retry-After": "5"})
    try:
        yield
    finally:
        room.release()


def read_body() -> None:
    """Reads the body, which the request keeps. One that is too large is left for its route to refuse."""
    if (request.content_length or 0) <= (request.max_content_length or 0):
        request.get_data()


def context() -> Context:
    """The running application's Context."""
    found: Context = current_app.extensions["gustline"]
    return found
