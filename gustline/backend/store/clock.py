"""Guards against the store's clock being set back or far ahead."""

from gustline.backend.store.callbacks import LONGEST_PAUSE_SECONDS
from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.moving import DOOMED, UNARCHIVED
from gustline.backend.store.rechecks import RECHECK_LEASE
from gustline.backend.store.scripts import PREFIX, WORK_PREFIX, load_script
from gustline.backend.store.store import LEASE_SECONDS
from gustline.backend.store.work_lists import RUNNING, TURNS, WAITING_JOBS

_BELIEVED_AFTER_SECONDS = 86_400
# The most seconds by which each key's times can rightly be ahead.
_FURTHEST_AHEAD = {
    RUNNING: LEASE_SECONDS,
    RECHECK_LEASE: LEASE_SECONDS,
    WAITING_JOBS: 0,
    TURNS: 0,
    UNARCHIVED: 3600,
    DOOMED: 3600,
    f"{WORK_PREFIX}discarded": 3600,
    f"{PREFIX}callbacks": LONGEST_PAUSE_SECONDS,
}


class Clock:
    def __init__(self, client: Client) -> None:
        self._redis = client
        self._watch = load_script(client, "watch_clock")
        self._pull_in = load_script(client, "pull_in_times")

    @reaches_redis
    def watch(self) -> None:
        """The workers call this every few seconds. It works in a full store."""
        self._watch(args=[_BELIEVED_AFTER_SECONDS])
        self._pull_in(keys=list(_FURTHEST_AHEAD), args=list(_FURTHEST_AHEAD.values()))

    @reaches_redis
    def doubt(self) -> float:
        """The seconds by which the clock has jumped ahead, or back if negative, and is not yet believed."""
        return float(self._redis.hget(f"{PREFIX}clock", "doubt") or 0)
