"""Loads the Lua scripts in `lua/`. Each change of state is one script, so that it is atomic.

Read `lua/prelude.lua` before changing a script: it gives the rule about a full Redis.
"""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

from gustline.backend.store.connection import FORMAT, Client

PREFIX = "gustline:"
WORK_PREFIX = f"{PREFIX}work:"  # of the keys in `work_lists`
BUCKETS = (0.01, 0.1, 0.5, 1, 2, 5, 15, 60, 300, 1800, 7200)  # seconds


def load_script(client: Client, name: str) -> Callable[..., Any]:
    """The script `lua/<name>.lua`, to call with `args=[...]`, and with `client=` to run it in a pipeline."""
    script: Callable[..., Any] = client.register_script(
        _constants() + _read("prelude_archive") + _read("prelude") + _read("prelude_search") + _read(name)
    )
    return script


def _constants() -> str:
    # The buckets are text, because they are a part of the names of the stored counters.
    buckets = ", ".join(f"'{bucket}'" for bucket in BUCKETS)
    return (
        f"local prefix = '{PREFIX}'\n"
        f"local work_prefix = '{WORK_PREFIX}'\n"
        f"local newest_format = {FORMAT}\n"
        f"local buckets = {{{buckets}}}\n"
    )


@cache
def _read(name: str) -> str:
    return (files("gustline.backend.store") / "lua" / f"{name}.lua").read_text(encoding="utf-8")
