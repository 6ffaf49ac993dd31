"""API keys. Only a hash is stored; 256 random bits need no slower one than SHA-256."""

import hashlib
import mmap
import secrets
import time
from dataclasses import asdict, dataclass, replace

from gustline.backend.store.connection import Client, now, pack, reaches_redis, unpack
from gustline.backend.store.people import PEOPLE, Role
from gustline.backend.store.scripts import PREFIX, load_script

_KEYS = f"{PREFIX}api-keys"
_USES = f"{PREFIX}api-key-uses"
_SECONDS_BETWEEN_USES_NOTED = 300


@dataclass(frozen=True)
class ApiKey:
    id: str
    name: str
    created_at: str
    revoked_at: str | None = None
    role: Role = "submitter"
    expires_on: str | None = None  # its last day, in UTC
    own_jobs_only: bool = False

    @property
    def is_expired(self) -> bool:
        return self.expires_on is not None and self.expires_on < now()[:10]


def _packed(key: ApiKey) -> str:
    record = asdict(key)
    # An earlier version can read a key with no limits. It fails on one with limits, rather than ignore them.
    for limit in ("expires_on", "own_jobs_only"):
        if not record[limit]:
            del record[limit]
    return pack(record)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class ApiKeys:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._swap_field = load_script(client, "swap_field")
        self._next_notes: dict[str, float] = {}
        # One byte that forked processes share, so that what one of the API's has seen holds for them all.
        self._has_seen_someone = mmap.mmap(-1, 1)

    @reaches_redis
    def create(
        self, name: str, role: Role, expires_on: str | None = None, *, own_jobs_only: bool = False
    ) -> tuple[ApiKey, str]:
        """The key's record, and the token, which is never shown again."""
        key = ApiKey(secrets.token_hex(4), name, now(), role=role, expires_on=expires_on, own_jobs_only=own_jobs_only)
        token = f"gl_{key.id}_{secrets.token_hex(32)}"
        self._redis.hset(_KEYS, _hash(token), _packed(key))
        self.end_keyless_mode()
        return key, token

    @reaches_redis
    def find(self, token: str) -> ApiKey | None:
        """The key that has this token, unless it is revoked or has expired."""
        stored = self._redis.hget(_KEYS, _hash(token))
        if not stored:
            return None
        key = ApiKey(**unpack(stored))
        return None if key.revoked_at or key.is_expired else key

    @reaches_redis
    def note_use(self, key: ApiKey) -> None:
        """Each write goes to disk, so a process notes a key's use only every few minutes."""
        if time.monotonic() < self._next_notes.get(key.id, 0):
            return
        self._next_notes[key.id] = time.monotonic() + _SECONDS_BETWEEN_USES_NOTED
        self._swap_field(args=[_USES, key.id, self._redis.hget(_USES, key.id) or "", now()])

    @reaches_redis
    def last_uses(self) -> dict[str, str]:
        """When each key was last used, by its id."""
        return {key_id.decode(): at.decode() for key_id, at in self._redis.hgetall(_USES).items()}

    @reaches_redis
    def is_keyless(self) -> bool:
        """Whether there has never been a key or a person.

        Revoked keys and disabled people count: removing the last one must not open the service. Nor must a Redis that
        has lost its data, so once the answer has been no, it stays so.
        """
        if not self._has_seen_someone[0] and self._redis.exists(_KEYS, PEOPLE):
            self.end_keyless_mode()
        return not self._has_seen_someone[0]

    def end_keyless_mode(self) -> None:
        self._has_seen_someone[0] = 1

    def all(self) -> list[ApiKey]:
        return sorted(self._by_hash().values(), key=lambda key: key.created_at)

    @reaches_redis
    def revoke(self, key_id: str) -> None:
        """It works in a full store. A key changes in no other way, so a lost race means that it is revoked."""
        for token_hash, stored in self._redis.hgetall(_KEYS).items():
            key = ApiKey(**unpack(stored))
            if key.id == key_id and not key.revoked_at:
                self._swap_field(args=[_KEYS, token_hash, stored, _packed(replace(key, revoked_at=now()))])

    @reaches_redis
    def _by_hash(self) -> dict[bytes, ApiKey]:
        return {token_hash: ApiKey(**unpack(stored)) for token_hash, stored in self._redis.hgetall(_KEYS).items()}
