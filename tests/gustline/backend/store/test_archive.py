"""An archive's files and its mark, in a folder and in a bucket."""

import hashlib
import os
import shutil
import socket
from threading import Event

import pytest
from click.testing import CliRunner

from gustline.backend.archive import ArchiveUnavailable, DamagedFile, configured_archive, open_archive
from gustline.backend.archive.patience import Patience
from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.archive_link import ArchiveLink, Location
from gustline.backend.store.connection import connect
from service.cli.main import main
from tests.support.archives import archive_at, files_in, s3_server, s3_variables
from tests.support.stack import wait_until

CONTENT = b"An example file"
SHA256 = hashlib.sha256(CONTENT).hexdigest()
NAME = f"jobs/ab/abcd/{SHA256}.pdf"


def other_store(redis):
    return connect(redis.url.replace("/0", "/1"), 10)


def set_variables(monkeypatch, variables):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)


def assert_unusable(archive, reason):
    uses = [
        lambda: archive.put(NAME + "2", CONTENT),
        lambda: archive.get(NAME + "2", SHA256),
        lambda: archive.delete(NAME),
        lambda: list(archive.names("jobs/")),
    ]
    for use in uses:
        with pytest.raises(ArchiveUnavailable, match=reason):
            use()


def assert_keeps_files(archive):
    assert list(archive.names("jobs/")) == []
    archive.put(NAME, CONTENT)
    assert archive.get(NAME, SHA256) == CONTENT
    assert (list(archive.names("jobs/")), list(archive.names(NAME))) == ([NAME], [NAME])
    archive.put(NAME, b"Another")
    with pytest.raises(DamagedFile, match=f"{NAME} in the archive is damaged"):
        archive.get(NAME, SHA256)
    for _ in range(2):
        archive.delete(NAME)
    with pytest.raises(DamagedFile, match=f"{NAME} is missing"):
        archive.get(NAME, SHA256)


def test_a_folder_keeps_files(redis, tmp_path):
    assert_keeps_files(archive_at(tmp_path / "new" / "archive", redis.client))


def test_a_bucket_keeps_files_and_can_be_away(redis, tmp_path, monkeypatch):
    (tmp_path / "s3" / "records").mkdir(parents=True)
    with s3_server(tmp_path / "s3") as server:
        set_variables(monkeypatch, server.variables)
        archive = archive_at("s3://records/firm/wind", redis.client)
        assert_keeps_files(archive)
        archive.put(NAME, CONTENT)
        assert files_in(tmp_path / "s3/records/firm/wind") == [NAME]
        assert_unusable(archive_at("s3://records/firm/wind", other_store(redis)), "another installation")
        assert_unusable(archive_at("s3://records/elsewhere", redis.client), "archive is elsewhere")
        assert open_archive(Settings(redis_url=redis.url), redis.client).get(NAME, SHA256) == CONTENT
        monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "a wrong one")
        assert_unusable(archive_at("s3://records/firm/wind", redis.client), "cannot be used")
    with pytest.raises(ArchiveUnavailable):
        archive.get(NAME, SHA256)


def test_with_no_keys_nothing_is_asked_for_any(redis, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        variables = s3_variables(listener.getsockname()[1])
        set_variables(monkeypatch, variables | {"AWS_ACCESS_KEY_ID": "", "AWS_SECRET_ACCESS_KEY": ""})
        with pytest.raises(SettingError, match="needs AWS_ACCESS_KEY_ID"):
            configured_archive(Settings(archive="s3://records"), redis.client)
        ArchiveLink(redis.client).record_location(Location("s3://records"))
        assert_unusable(open_archive(Settings(redis_url=redis.url), redis.client), "needs AWS_ACCESS_KEY_ID")
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_an_unmounted_folder_and_another_s_archive_are_left_as_they_are(redis, tmp_path):
    folder = tmp_path / "archive"
    archive = archive_at(folder, redis.client)
    archive.put(NAME, CONTENT)
    assert_unusable(archive_at(folder, other_store(redis)), "another installation")
    assert files_in(folder) == [NAME]

    folder.rename(tmp_path / "moved")
    folder.mkdir()
    assert_unusable(archive, "not mounted")
    assert list(folder.iterdir()) == []
    assert archive_at(tmp_path / "moved", redis.client).get(NAME, SHA256) == CONTENT


def test_a_restored_store_takes_over_its_own_archive(redis, tmp_path):
    original = archive_at(tmp_path / "archive", redis.client)
    original.put(NAME, CONTENT)
    restored = other_store(redis)
    ArchiveLink(restored).expect(ArchiveLink(redis.client).archive_id(), has_files=False)
    assert_unusable(archive_at(tmp_path / "empty", restored), "not mounted")
    archive_at(tmp_path / "archive", restored).put(NAME + "3", CONTENT)
    # The two stores have different jobs from here on, so only one may delete.
    assert_unusable(original, "another copy of this store")
    assert original.get(NAME, SHA256) == CONTENT
    original.take_over()
    original.delete(NAME + "3")
    assert_unusable(archive_at(tmp_path / "archive", restored), "another copy of this store")


def test_an_empty_place_can_be_claimed_but_not_another_s_archive(redis, tmp_path):
    archive_at(tmp_path / "lost", redis.client).put(NAME, CONTENT)
    archive_at(tmp_path / "theirs", other_store(redis)).put(NAME, CONTENT)

    def claim(folder, *flags):
        arguments = ["claim-archive", "--redis-url", redis.url, *flags]
        return CliRunner().invoke(main, arguments, input="n\n", env={"GUSTLINE_ARCHIVE": str(tmp_path / folder)})

    assert "another installation" in claim("theirs", "--yes").stderr
    assert claim("empty").exit_code == 1
    assert_unusable(archive_at(tmp_path / "empty", redis.client), "not mounted")
    assert claim("empty", "--yes").exit_code == 0
    assert_keeps_files(archive_at(tmp_path / "empty", redis.client))


def test_a_command_finds_the_service_s_archive(redis, tmp_path):
    first = Settings(data_dir=tmp_path / "first")
    assert open_archive(Settings(redis_url=redis.url), redis.client) is None
    open_archive(first, redis.client).put(NAME, CONTENT)
    assert open_archive(Settings(redis_url=redis.url), redis.client).get(NAME, SHA256) == CONTENT
    shutil.move(tmp_path / "first", tmp_path / "second")
    assert open_archive(Settings(data_dir=tmp_path / "second"), redis.client).get(NAME, SHA256) == CONTENT
    ArchiveLink(redis.client).record_location(Location(str(tmp_path / "second/archive")))
    assert open_archive(first, redis.client).get(NAME, SHA256) == CONTENT


def test_calls_that_hang_are_given_up_and_then_not_made():
    patience, released, begun = Patience(0.01), Event(), []

    def hang():
        begun.append(1)
        return released.wait()

    for _ in range(6):
        with pytest.raises(TimeoutError):
            patience.call(hang)
    wait_until(lambda: len(begun) == 4, "four calls")
    released.set()

    def answers():
        try:
            return patience.call(hang)
        except TimeoutError:
            return False

    wait_until(answers, "an answer")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("ARCHIVE", "gs://records"),
        ("ARCHIVE", "s3://"),
        ("ARCHIVE", "s3://id:key@records"),
        ("ARCHIVE_AFTER_HOURS", "-1"),
    ],
)
def test_a_bad_setting_is_named(name, text, monkeypatch):
    monkeypatch.setenv(f"GUSTLINE_{name}", text)
    with pytest.raises(SettingError, match=f"GUSTLINE_{name} must be"):
        Settings.load()
