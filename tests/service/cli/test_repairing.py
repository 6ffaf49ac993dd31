"""The embedded store's real file is torn, cut short and damaged."""

import pytest
from click.testing import CliRunner

from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.api_keys import ApiKeys
from gustline.backend.store.audit import Audit
from gustline.backend.store.people import People, Person
from service.cli import repairing
from service.cli.embedded import embedded_store
from tests.support.stack import wait_until


class Firm:
    """A stopped store, in which a key was revoked and a person disabled after byte `early` of its file."""

    def __init__(self, folder, *, is_killed=False):
        self.settings = Settings(data_dir=folder)
        with self.opened() as store:
            keys, people = ApiKeys(store.client), People(store.client)
            store.client.set("before the rewrite", "x" * 9000)
            store.client.bgrewriteaof()
            wait_until(lambda: store.files.listed()[0].name == "appendonly.aof.2.base.rdb", "the rewrite")
            (leaked, self.leaked), (_, self.good) = keys.create("leaked", "viewer"), keys.create("good", "viewer")
            people.add(Person("leaver", "Example Leaver", "engineer", ""))
            self.session = people.start_session(people.get("leaver"))
            self.base, self.file = store.files.listed()
            self.early = self.file.stat().st_size
            for _ in range(50):
                Audit(store.client).log("example", "filling")
            keys.revoke(leaked.id)
            people.change("leaver", is_disabled=True)
            if is_killed:
                store.files.advance_mark(store.client)
                store.server.kill()
                store.server.process.wait()
        self.whole = self.file.read_bytes()

    def opened(self):
        return embedded_store(self.settings)

    def refusal(self):
        with pytest.raises(SettingError) as refused, self.opened():
            pass
        return str(refused.value)

    def repair(self):
        return CliRunner().invoke(repairing.repair_store, ["--data-dir", self.settings.data_dir])


@pytest.mark.parametrize(
    "tail",
    [b"*3\r\n$3\r\nSET\r\n$1\r\na\r\n$900\r\nxx", b"*1\r\n$5\r\nMULTI\r\n*2\r\n$3\r\nDEL\r\n$1\r\na\r\n", bytes(700)],
    ids=["command", "transaction", "zeros"],
)
def test_a_torn_last_write_is_dropped_unattended_and_told(tail, tmp_path, capsys):
    firm = Firm(tmp_path, is_killed=True)
    firm.file.write_bytes(firm.whole + tail)
    with firm.opened() as store:
        assert [bool(ApiKeys(store.client).find(token)) for token in (firm.leaked, firm.good)] == [False, True]
    assert f"Dropped its {len(tail)} bytes" in capsys.readouterr().err
    assert (tmp_path / "store/torn-write").read_bytes() == tail


DAMAGE = {
    "cut within a write": lambda whole, early: whole[: early + 5],
    "cut between writes": lambda whole, early: whole[:early],
    "zeroed in the middle": lambda whole, early: whole[:early] + bytes(4096) + whole[early + 4096 :],
    "a length past the end": lambda whole, early: (
        whole[:early] + b"*2\r\n$3\r\nDEL\r\n$999999\r\n" + whole[early + 22 :]
    ),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_lost_writes_stop_the_start_and_the_repair_lets_nobody_back_in(damage, tmp_path):
    firm = Firm(tmp_path)
    damaged = DAMAGE[damage](firm.whole, firm.early)
    firm.file.write_bytes(damaged)
    lost = len(firm.whole) - firm.early
    assert f"whole for {firm.early:,} bytes, and the {lost:,} after" in firm.refusal()
    assert firm.file.read_bytes() == damaged

    assert f"Dropped {lost:,} bytes" in firm.repair().output
    assert [kept.read_bytes() for kept in tmp_path.glob(f"store/damaged-*/{firm.file.name}")] == [damaged]
    with firm.opened() as store:
        assert [bool(ApiKeys(store.client).find(token)) for token in (firm.leaked, firm.good)] == [False, True]
        assert People(store.client).get("leaver").is_disabled
        assert [entry["action"] for entry in Audit(store.client).page(0, 9)] == ["store repaired"]
    assert "needs no repair" in firm.repair().output


def test_after_a_kill_the_repair_revokes_every_key_even_if_it_is_interrupted(tmp_path, monkeypatch):
    firm = Firm(tmp_path, is_killed=True)
    firm.file.write_bytes(firm.whole[: firm.early + 5])
    with monkeypatch.context() as patch:
        patch.delattr(repairing, "_keep_out")
        assert firm.repair().exit_code != 0
    assert "interrupted" in firm.refusal()
    assert "Every API key is revoked" in firm.repair().output
    with firm.opened() as store:
        assert [ApiKeys(store.client).find(token) for token in (firm.leaked, firm.good)] == [None, None]
        assert People(store.client).in_session(firm.session) is None


def test_what_cannot_be_repaired_is_left_as_it_is(tmp_path):
    firm = Firm(tmp_path)
    firm.base.write_bytes(firm.base.read_bytes().replace(b"xxxx", b"xyxx", 1))
    assert "restore a backup" in firm.refusal()
    assert "restore a backup" in str(firm.repair().exception)
    firm.file.with_name("appendonly.aof.manifest").unlink()
    assert "beyond repair" in firm.refusal()
    assert firm.file.read_bytes() == firm.whole
