"""Calling other systems back when a job or a batch ends, signed as Standard Webhooks."""

import hmac
import logging
import re
import time
from base64 import b64decode, b64encode
from http.client import HTTPException
from threading import Thread
from typing import Any, NamedTuple

from urllib3.util import parse_url

from gustline.backend.logs import logging_ids
from gustline.backend.settings import SettingError, Settings, variable
from gustline.backend.store.callbacks import LONGEST_PAUSE_SECONDS, Callbacks
from gustline.backend.store.connection import StoreUnavailable
from gustline.backend.store.records import Batch, Job
from gustline.core.json_text import compact_json
from gustline.version import __version__
from service.core.posting import Answer, post_within

# The seconds after each failed try: over a day in all.
PAUSES = (1, 5, 30, 300, 1800, 7200, 18_000, LONGEST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS)
_TIMEOUT_SECONDS = 10
_IDLE_SECONDS = 1
_THREADS = 3
_GONE = 410
_PLAIN_ASCII = re.compile(r"[!-\[\]-~]+")  # no space, control character or backslash

_log = logging.getLogger(__name__)


class _Outcome(NamedTuple):
    failure: str  # empty if the callback was delivered
    is_final: bool  # another try would not help
    retry_after: float = 0  # the seconds that the receiver asked for


def _secrets(settings: Settings) -> list[bytes]:
    """There are several while the receivers change from one to another."""
    try:
        texts = settings.callback_secret.replace(",", " ").split()
        secrets = [b64decode(text.removeprefix("whsec_"), validate=True) for text in texts]
    except ValueError:
        secrets = []
    if not secrets or any(len(secret) < 24 for secret in secrets):
        raise SettingError(
            f"Callbacks need {variable('callback_secret')}: whsec_, then at least 24 random bytes in base64. "
            'Make one: echo "whsec_$(openssl rand -base64 32)"'
        )
    return secrets


class Sender:
    """Sends the callbacks that are due, from threads of its own."""

    def __init__(self, settings: Settings, due: Callbacks) -> None:
        self._hosts = set(settings.callback_hosts.lower().replace(",", " ").split())
        self._secrets = _secrets(settings) if self._hosts else []
        self._base_url = settings.base_url
        self._due = due

    def objection(self, url: str) -> str:
        """Says why the URL may not be called, or gives "" if it may.

        The URL is parsed as `post_within` parses it, so the two cannot read it differently.
        """
        if not self._hosts:
            return f"Callbacks are off. The operator lists the allowed hosts in {variable('callback_hosts')}."
        try:
            parts = parse_url(url)
        except ValueError:
            return "It is not a URL."
        if parts.scheme not in ("http", "https") or parts.auth or not _PLAIN_ASCII.fullmatch(url):
            return "Give an http or https URL in ASCII, with no user name or password."
        port = parts.port if parts.port is not None else {"http": 80, "https": 443}[parts.scheme]
        if parts.host not in self._hosts and f"{parts.host}:{port}" not in self._hosts:
            return f"Its host is not among those that the operator lists in {variable('callback_hosts')}."
        return ""

    def start(self) -> None:
        """With no hosts listed nothing is sent, and callbacks that are due wait."""
        if not self._hosts:
            return
        for _ in range(_THREADS):
            Thread(target=self._keep_sending, daemon=True).start()

    def _keep_sending(self) -> None:
        while True:
            try:
                while subject := self._due.take():
                    with logging_ids(request_id=subject.request_id, **{f"{_kind(subject)}_id": subject.id}):
                        self._send(subject)
            except StoreUnavailable:
                pass  # the routes report it, and the callback is still due
            except Exception:
                _log.exception("A callback could not be sent")
            time.sleep(_IDLE_SECONDS)

    def _send(self, subject: Job | Batch) -> None:
        failure, is_final, retry_after = self._try_once(subject)
        tries = subject.callback_attempts
        pause = None
        if not is_final and tries <= len(PAUSES):
            pause = max(PAUSES[tries - 1], retry_after)
        self._due.record(subject, failure, pause)
        _log.log(logging.WARNING if failure else logging.INFO, "Callback %d: %s", tries, failure or "delivered")

    def _try_once(self, subject: Job | Batch) -> _Outcome:
        # The list of hosts may have changed since the job was accepted.
        if objection := self.objection(subject.callback_url):
            return _Outcome(objection, is_final=True)
        try:
            status, retry_after = self._post(subject)
        except TimeoutError:
            return _Outcome(f"It did not answer within {_TIMEOUT_SECONDS} s.", is_final=False)
        except (OSError, HTTPException, ValueError) as error:
            return _Outcome(f"It did not answer: {type(error).__name__}.", is_final=False)
        failure = "" if 200 <= status < 300 else f"It answered {status}."
        return _Outcome(failure, is_final=status == _GONE, retry_after=retry_after)

    def _post(self, subject: Job | Batch) -> Answer:
        body = compact_json(self._event(subject))
        timestamp = str(int(time.time()))
        message_id = f"msg_{subject.id}_{re.sub(r'[^0-9]', '', subject.finished_at or '')}"
        signed = f"{message_id}.{timestamp}.".encode() + body
        signatures = [b64encode(hmac.digest(secret, signed, "sha256")).decode() for secret in self._secrets]
        headers = {
            "Content-Type": "application/json",
            "User-Agent": f"Gustline/{__version__}",
            "webhook-id": message_id,
            "webhook-timestamp": timestamp,
            "webhook-signature": " ".join(f"v1,{signature}" for signature in signatures),
        }
        return post_within(_TIMEOUT_SECONDS, subject.callback_url, headers, body)

    def _event(self, subject: Job | Batch) -> dict[str, Any]:
        data: dict[str, Any] = {"id": subject.id, "status": subject.status}
        if isinstance(subject, Job):
            data |= {"url": f"{self._base_url}/v1/jobs/{subject.id}", "error": subject.error}
        else:
            data |= {"url": f"{self._base_url}/v1/batches/{subject.id}", "counts": subject.counts}
        return {"type": f"{_kind(subject)}.{subject.status}", "timestamp": subject.finished_at, "data": data}


def _kind(subject: Job | Batch) -> str:
    return "job" if isinstance(subject, Job) else "batch"
