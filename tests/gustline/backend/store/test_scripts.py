"""The Lua files, apart from what they do."""

import re

from gustline.backend.store.scripts import load_script
from tests.support.buildings import ROOT

STORE = ROOT / "gustline/backend/store"
SCRIPTS = {path.stem: path.read_text() for path in STORE.glob("lua/*.lua") if not path.stem.startswith("prelude")}


def test_every_script_is_used_and_compiles(redis):
    source = "".join(path.read_text() for path in STORE.rglob("*.py"))
    assert set(re.findall(r'load_script\(client, "(\w+)"\)', source)) == set(SCRIPTS) != set()
    for name in SCRIPTS:
        script = load_script(redis.client, name)
        assert redis.client.script_load(script.script) == script.sha


def test_every_script_opens_with_what_it_takes_and_returns():
    for name, text in SCRIPTS.items():
        opening = text.partition("\n\n")[0]
        assert "\n-- Arguments: " in opening, name
        assert "\n-- Returns: " in opening, name
