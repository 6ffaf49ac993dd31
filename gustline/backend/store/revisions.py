"""A job's place in its chain of revisions. It is worked out on reading, so no link leads to a job that is gone."""

from collections.abc import Mapping

from gustline.backend.store.connection import Client
from gustline.backend.store.scripts import load_script

_PAGE = 500
_STORED_LINKS = (b"revision", b"superseded_by", b"open_revision")
_SHOWN_LINKS = (b"revises", b"superseded_by", b"revision_in_preparation")


def with_revisions(client: Client, stored: Mapping[bytes, bytes]) -> Mapping[bytes, bytes]:
    """A stored hash with its links as they stand. Only a job in a chain costs a further exchange with Redis."""
    if b"id" not in stored or not any(name in stored for name in _STORED_LINKS):
        return stored
    record = {name: value for name, value in stored.items() if name not in _SHOWN_LINKS}
    job_ids = load_script(client, "read_revisions")(args=[stored[b"id"]])
    for name, job_id in zip(_SHOWN_LINKS, job_ids, strict=True):
        if job_id:
            record[name] = job_id
    return record


def link_sealed_revisions(client: Client, place: str) -> str | None:
    """The migration's step. Format 1 could drop the link to a sealed revision, as could a backup made under load."""
    last = load_script(client, "link_revisions")(args=[place or 0, _PAGE])
    return last.decode() if last else None
