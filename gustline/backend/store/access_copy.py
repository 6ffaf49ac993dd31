"""Who may get in, copied apart from the store's file, so that a repair of that file lets nobody back in."""

from itertools import islice

from gustline.backend.store.connection import Client, reaches_redis, unpack
from gustline.backend.store.people import PEOPLE
from gustline.backend.store.scripts import PREFIX, load_script

AccessCopy = dict[str, dict[str, str]]


@reaches_redis
def copy_access(client: Client) -> AccessCopy:
    """The records of the people and of the API keys."""
    return {
        key: {name.decode(): record.decode() for name, record in client.hgetall(key).items()}
        for key in (PEOPLE, f"{PREFIX}api-keys")
    }


@reaches_redis
def shut_out(client: Client) -> dict[str, set[str]]:
    """The names of the records of disabled people and of revoked keys."""
    return {
        key: {name for name, record in records.items() if _is_shut_out(record)}
        for key, records in copy_access(client).items()
    }


def _is_shut_out(stored: str) -> bool:
    record = unpack(stored.encode())
    return bool(record.get("is_disabled") or record.get("revoked_at"))


@reaches_redis
def put_access_back(client: Client, copy: AccessCopy) -> None:
    """It works in a full store."""
    set_field = load_script(client, "set_field")
    for key, records in copy.items():
        for name, record in records.items():
            set_field(args=[key, name, record])


@reaches_redis
def end_all_sessions(client: Client) -> None:
    sessions = client.scan_iter(f"{PREFIX}session:*", count=1000)
    while page := list(islice(sessions, 1000)):
        client.delete(*page)
