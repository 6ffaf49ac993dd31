"""What all parts of one installation share: the stamp key, the store's memory, and which workers are alive."""

import hashlib
import socket
import ssl
from typing import NamedTuple

from gustline.backend.store.audit import Audit
from gustline.backend.store.connection import Client, StoreFull, pack, reaches_redis, unpack
from gustline.backend.store.scripts import PREFIX, WORK_PREFIX

RESTORING = f"{PREFIX}restoring"
_FIRM = f"{PREFIX}firm"
_STAMP_KEY = f"{PREFIX}stamp-key"
_CERTIFICATES = f"{PREFIX}stamp-certificates"
_WORKERS = f"{WORK_PREFIX}workers"
_ROOM_WANTED = f"{PREFIX}archive:room-wanted"
_ROOM_WANTED_SECONDS = 300
_WORKER_SILENCE_SECONDS = 8
_USABLE_SHARE = 0.9  # the rest of the memory is for work that has been accepted
_EASY_SHARE = 0.5  # above this, files move to the archive before their time


class Memory(NamedTuple):
    used: int
    limit: int  # 0 means no limit
    evicts: bool

    @property
    def is_overfull(self) -> bool:
        return self.limit > 0 and self.used > self.limit


def worker_name(pid: int) -> str:
    """The name under which the worker with this process id, on this host, sends its heartbeat."""
    return f"{pid}@{socket.gethostname()}"


def _first_certificate(chain: str) -> str:
    return chain[: chain.index(ssl.PEM_FOOTER)] + ssl.PEM_FOOTER + "\n"


class Installation:
    def __init__(self, client: Client) -> None:
        self._redis = client

    @reaches_redis
    def ping(self) -> None:
        self._redis.ping()

    @reaches_redis
    def is_half_restored(self) -> bool:
        return bool(self._redis.exists(RESTORING))

    @reaches_redis
    def memory(self) -> Memory:
        info = self._redis.info("memory")
        limit = info.get("maxmemory", 0)
        evicts = limit != 0 and info.get("maxmemory_policy") != "noeviction"
        return Memory(used=info["used_memory"], limit=limit, evicts=evicts)

    @reaches_redis
    def is_short_of_memory(self) -> bool:
        """Whether much of the memory is used, or too much for some work that was refused lately."""
        used, limit, _ = self.memory()
        if not limit:
            return False
        wanted = int(self._redis.get(_ROOM_WANTED) or 0)
        return used > _EASY_SHARE * limit or used + wanted > _USABLE_SHARE * limit

    @reaches_redis
    def require_room(self, size: int = 0) -> None:
        """Raises StoreFull unless there is room for new work that needs `size` more bytes."""
        used, limit, _ = self.memory()
        if limit and used + size > _USABLE_SHARE * limit:
            if used < _EASY_SHARE * limit:
                self._redis.set(_ROOM_WANTED, size, ex=_ROOM_WANTED_SECONDS)
            more = f", and waiting work with this needs about {size / 1e6:,.0f} MB more" if size else ""
            raise StoreFull(f"It holds {used / 1e6:,.0f} MB of {limit / 1e6:,.0f} MB{more}.")

    @reaches_redis
    def install_stamp_key(self, key_pem: bytes, certificate_pem: bytes, *, replace: bool) -> None:
        """Sets the stamp key. Earlier certificates are kept, because reports that they signed still exist."""
        record = pack({"key": key_pem.decode(), "certificate": certificate_pem.decode()})
        if self._redis.get(_STAMP_KEY) == record.encode():
            return  # a full store takes no write, and Gustline must start so that jobs can be deleted
        self._redis.sadd(_CERTIFICATES, pack({"certificate": certificate_pem.decode()}))
        if self._redis.set(_STAMP_KEY, record, nx=not replace):
            digest = hashlib.sha256(ssl.PEM_cert_to_DER_cert(_first_certificate(certificate_pem.decode()))).hexdigest()
            Audit(self._redis).log("installation", "stamp key set", digest)

    @reaches_redis
    def certificates(self) -> list[str]:
        """The certificate of every key that has stamped here."""
        return sorted(
            _first_certificate(unpack(stored)["certificate"]) for stored in self._redis.smembers(_CERTIFICATES)
        )

    def stamp_key(self) -> bytes | None:
        pem = self._stamp_record().get("key")
        return pem.encode() if pem else None

    def stamp_certificate(self) -> bytes | None:
        pem = self._stamp_record().get("certificate")
        return pem.encode() if pem else None

    @reaches_redis
    def _stamp_record(self) -> dict[str, str]:
        stored = self._redis.get(_STAMP_KEY)
        return unpack(stored) if stored else {}

    @reaches_redis
    def firm(self) -> dict[str, str]:
        """Those fields of the letterhead that an administrator has set."""
        stored = self._redis.get(_FIRM)
        return unpack(stored) if stored else {}

    @reaches_redis
    def set_firm(self, fields: dict[str, str]) -> None:
        self._redis.set(_FIRM, pack(fields))

    @reaches_redis
    def worker_is_alive(self, name: str) -> None:
        """Records a worker's heartbeat, and forgets the workers that have fallen silent."""
        seconds, _ = self._redis.time()
        pipeline = self._redis.pipeline()
        pipeline.zadd(_WORKERS, {name: seconds + _WORKER_SILENCE_SECONDS})
        pipeline.zremrangebyscore(_WORKERS, "-inf", seconds).execute()

    @reaches_redis
    def worker_has_stopped(self, name: str) -> None:
        self._redis.zrem(_WORKERS, name)

    @reaches_redis
    def live_workers(self) -> list[str]:
        seconds, _ = self._redis.time()
        # A beat from further ahead was sent before the store's clock was set back, and proves nothing.
        latest = seconds + 2 * _WORKER_SILENCE_SECONDS
        return [name.decode() for name in self._redis.zrangebyscore(_WORKERS, seconds, latest)]
