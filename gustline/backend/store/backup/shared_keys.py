"""The keys that belong to no one job or batch, such as the people and the stamp key."""

import json
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

from gustline.backend.store.access_copy import shut_out
from gustline.backend.store.backup.layout import Member, as_bytes, as_text, hash_as_bytes
from gustline.backend.store.connection import Client
from gustline.backend.store.history import HISTORY_READ
from gustline.backend.store.scripts import PREFIX

# The kinds of key that are left out. A key's kind is the word after the prefix.
_SAVED_ELSEWHERE = {"job", "batch", "jobs", "batches", "audit"}
_REBUILT = {"work", "waiting", "running", "turns", "expiring", "callbacks", "discarded", "search", "migration"}
_OF_THIS_STORE_ONLY = {"archive", "clock", "clock-jumps", "workers", "restoring"}
_SHORT_LIVED = {"session", "visit", "guesses", "form-secret"}
_LEFT_OUT = _SAVED_ELSEWHERE | _REBUILT | _OF_THIS_STORE_ONLY | _SHORT_LIVED
_PAGE = 100
_MEMBER_BYTES = 2**20


def _is_shared(key: str) -> bool:
    return key.startswith(PREFIX) and key.split(":")[1] not in _LEFT_OUT and key != HISTORY_READ


def shared_members(client: Client) -> Iterator[Member]:
    """`shared.json`, then `shared.2.json` and so on if need be. A large key is in several pieces."""
    keys = (as_text(key) for key in client.scan_iter(f"{PREFIX}*", count=1000))
    pieces = (json.dumps(piece) for key in keys if _is_shared(key) for piece in _pieces(client, key))
    for number in count(1):
        page = []
        size = 0
        for piece in pieces:
            page.append(piece)
            size += len(piece)
            if size >= _MEMBER_BYTES:
                break
        yield Member("shared.json" if number == 1 else f"shared.{number}.json", f"[{', '.join(page)}]".encode())
        if size < _MEMBER_BYTES:
            return


def _pieces(client: Client, key: str) -> Iterator[dict[str, Any]]:
    kind, seconds = client.pipeline().type(as_bytes(key)).ttl(as_bytes(key)).execute()
    for value in _values(client, as_bytes(key), kind.decode()):
        yield {"key": key, "type": kind.decode(), "value": value, "seconds": seconds}


def _values(client: Client, key: bytes, kind: str) -> Iterator[Any]:
    """Nothing, if the key has gone since the scan."""
    if kind == "string":
        if (value := client.get(key)) is not None:
            yield as_text(value)
    elif kind == "hash":
        for page in _pages(client.hscan_iter(key, count=_PAGE)):
            yield {as_text(name): as_text(value) for name, value in page}
    elif kind == "zset":
        for page in _pages(client.zscan_iter(key, count=_PAGE)):
            yield {as_text(member): score for member, score in page}
    elif kind == "set":
        for page in _pages(client.sscan_iter(key, count=_PAGE)):
            yield [as_text(member) for member in page]
    elif kind == "list" and (members := client.lrange(key, 0, -1)):
        yield [as_text(member) for member in members]


def _pages(found: Iterator[Any]) -> Iterator[list[Any]]:
    while page := list(islice(found, _PAGE)):
        yield page


def restore_shared(client: Client, content: bytes) -> None:
    """People, keys and certificates that the store has already are kept beside the backup's.

    A person whom the store has disabled, or a key that it has revoked, stays so.
    """
    kept = shut_out(client)
    for page in _pages(piece for piece in json.loads(content) if _is_shared(piece["key"])):
        pipeline = client.pipeline(transaction=False)
        for piece in page:
            value = piece["value"]
            if names := kept.get(piece["key"]):
                value = {name: record for name, record in value.items() if name not in names}
                if not value:
                    continue
            _restore_piece(pipeline, as_bytes(piece["key"]), piece["type"], value)
            if piece["seconds"] >= 0:
                pipeline.expire(as_bytes(piece["key"]), piece["seconds"])
        pipeline.execute()


def _restore_piece(pipeline: Client, key: bytes, kind: str, value: Any) -> None:
    if kind == "string":
        pipeline.set(key, as_bytes(value))
    elif kind == "hash":
        pipeline.hset(key, mapping=hash_as_bytes(value))
    elif kind == "zset":
        pipeline.zadd(key, {as_bytes(member): score for member, score in value.items()})
    elif kind == "set":
        pipeline.sadd(key, *map(as_bytes, value))
    else:
        pipeline.delete(key).rpush(key, *map(as_bytes, value))
