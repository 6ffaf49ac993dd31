"""How a worker, which has only Redis, reads an archived file: it asks, and one of the API's processes answers."""

import json
import uuid

from gustline.backend.archive import ArchiveUnavailable, DamagedFile, checked
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.parts import Source
from gustline.backend.store.scripts import PREFIX

_QUESTIONS = f"{PREFIX}archive:questions"
_ANSWER_SECONDS = 4  # longer than the API waits for the archive, and shorter than a worker waits for Redis
_KEEP_SECONDS = 60


class Borrower:
    def __init__(self, client: Client) -> None:
        self._redis = client

    @reaches_redis
    def get(self, name: str, sha256: str) -> bytes:
        answer_key = f"{PREFIX}archive:answer:{uuid.uuid4().hex}"
        question = json.dumps([answer_key, name, sha256])
        self._redis.pipeline().rpush(_QUESTIONS, question).expire(_QUESTIONS, _KEEP_SECONDS).execute()
        answer = self._redis.blpop([answer_key], _ANSWER_SECONDS)
        if answer is None:
            self._redis.lrem(_QUESTIONS, 1, question)
            raise ArchiveUnavailable("No API is running to read the archive.")
        kind, _, content = answer[1].partition(b" ")
        if kind == b"away":
            raise ArchiveUnavailable(content.decode())
        if kind == b"damaged":
            raise DamagedFile(name, content.decode())
        return checked(content, sha256, name, "the archive")


@reaches_redis
def lend_one(client: Client, archive: Source | None, wait_seconds: float) -> None:
    """Answers the next question, if one comes in this time."""
    asked = client.blpop([_QUESTIONS], wait_seconds)
    if asked is None:
        return
    answer_key, name, sha256 = json.loads(asked[1])
    try:
        answer = b"file " + archive.get(name, sha256) if archive else b"away GUSTLINE_ARCHIVE is not set for the API."
    except ArchiveUnavailable as error:
        answer = f"away {error}".encode()
    except DamagedFile as error:
        answer = f"damaged {error.fault}".encode()
    client.pipeline().rpush(answer_key, answer).expire(answer_key, _KEEP_SECONDS).execute()
