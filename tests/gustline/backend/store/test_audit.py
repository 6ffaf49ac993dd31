"""The audit log's chain, its parts in the archive, and everything that reads it."""

import csv
import hashlib
import io
import json
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from gustline.backend.archive import ArchiveUnavailable, DamagedFile, open_archive
from gustline.backend.settings import Settings
from gustline.backend.store.audit import Audit
from gustline.backend.store.audit_check import audit_files, check_audit
from gustline.backend.store.audit_entries import AuditFilter
from gustline.backend.store.audit_upkeep import move_old_part
from gustline.backend.store.history import History, seals_by
from gustline.backend.store.migration import migrate
from service.app import create_app
from service.cli.main import main
from service.core.accounts import Accounts
from tests.support.released import shed_result, shed_seal, store_job
from tests.support.stack import PASSWORD, wait_until

ENTRIES = "gustline:audit"


def released_entry(number):
    """As the first release stored it. There are a hundred to a day, and three people take turns."""
    at = f"2020-01-{(number - 1) // 100 + 1:02}T12:00:00.000Z"
    entry = {"at": at, "by": f"person user{number % 3}", "action": "job submitted", "subject": f"job{number}"}
    return json.dumps({"format": 1, **entry, "details": {"name": "Café =1", "speed": 0.1 * number}}, sort_keys=True)


class Log:
    def __init__(self, redis, tmp_path):
        self.redis = redis.client
        self.folder = tmp_path / "archive"
        self.settings = Settings(redis_url=redis.url, archive=str(self.folder), archive_after_hours=0)
        self.archive = open_archive(self.settings, self.redis)
        self.audit = Audit(self.redis, self.archive)

    def fill(self, count=2500):
        self.redis.rpush(ENTRIES, *map(released_entry, range(1, count + 1)))

    def move(self):
        while move_old_part(self.redis, self.archive, self.settings):
            pass

    def unmount(self):
        self.folder.rename(self.folder.with_name("away"))

    def faults(self, kept=None):
        return " ".join(check_audit(self.redis, self.archive, kept))

    def command(self, *arguments):
        return CliRunner().invoke(main, ["audit", "--redis-url", self.settings.redis_url, *arguments])


@pytest.fixture
def log(redis, tmp_path):
    return Log(redis, tmp_path)


def numbers(entries):
    return [entry["number"] for entry in entries]


def test_released_entries_keep_their_numbers_and_are_chained_by_the_documented_rule(log):
    log.fill()
    migrate(log.redis)
    assert log.audit.extent().head.number == 2500
    log.move()
    assert log.redis.llen(ENTRIES) == 500
    assert audit_files(log.redis) == set(log.archive.names("audit/"))
    previous = "0" * 64
    for number, entry in enumerate(log.audit.all(), 1):
        content = json.loads(released_entry(number)) | {"number": number}
        del content["format"]
        text = json.dumps(content, sort_keys=True, separators=(",", ":"))
        previous = hashlib.sha256((previous + text).encode()).hexdigest()
        assert entry == content | {"hash": previous}
    assert log.audit.head() == (2500, previous)
    assert log.faults(log.audit.head()) == ""


def test_the_api_chains_entries_that_nobody_reads(api, redis):
    Audit(redis.client).log("example", "example")
    wait_until(lambda: Audit(redis.client).extent().head.number == Audit(redis.client).count(), "the chain")


def test_recent_entries_stay_in_memory(log):
    log.fill(999)
    log.audit.log("example", "example")
    assert not move_old_part(log.redis, log.archive, replace(log.settings, archive_after_hours=24))


def test_a_change_a_removal_and_a_chain_made_anew_are_all_found(log):
    log.fill(10)
    kept = log.audit.head()
    log.redis.lset(ENTRIES, 3, released_entry(4).replace("user1", "user2"))
    log.redis.lset(ENTRIES, 5, b"\xff{")
    assert log.faults() == "2 entries of the audit log, from 4 to 6, do not match their hashes."
    assert log.audit.page(5, 1)[0]["action"] == "unreadable entry"
    log.redis.rpop(ENTRIES)
    assert "1 have been removed" in log.faults()

    log.redis.delete("gustline:audit:hashes")
    assert log.faults() == ""
    assert "ends at entry 9" in log.faults(kept)
    log.audit.log("example", "example")
    answer = log.command("--verify", str(kept))
    assert (answer.exit_code, "another hash" in answer.output) == (1, True)
    assert log.command("--verify", log.command("--head").output).exit_code == 0
    assert log.command("--verify", "10").exit_code == 2


def test_filters_find_entries_wherever_they_are_and_open_no_other_part(log):
    log.fill()
    log.audit.log("key abc", "file downloaded", "/v1/jobs/job1500/report.pdf")
    log.move()
    assert numbers(log.audit.page(990, 20)) == list(range(991, 1011))
    assert numbers(log.audit.newest_first(2002))[:4] == [2002, 2001, 2000, 1999]
    wanted = AuditFilter(by="USER0", action="job submitted", first_day="2020-01-10", last_day="2020-01-11")
    assert numbers(log.audit.all(0, wanted)) == list(range(903, 1101, 3))

    first_part = next(log.folder.glob("audit/1-*"))
    first_part.write_bytes(first_part.read_bytes()[:-1])
    assert numbers(log.audit.all(0, AuditFilter(subject="job1500"))) == [1500, 2501]
    with pytest.raises(DamagedFile, match=first_part.name):
        log.audit.page(0, 1)
    assert log.faults().endswith("It holds entries 1 to 1000 of the audit log.")
    assert (log.command().exit_code, log.command("--after", "1000").exit_code) == (74, 0)
    log.unmount()
    with pytest.raises(ArchiveUnavailable):
        log.audit.page(1000, 1)


def test_the_routes_and_the_page_filter_and_say_when_the_archive_is_away(log):
    log.fill()
    log.move()
    client = create_app(log.settings).test_client()
    query = "by=user1&logged_from=2020-01-10&logged_to=2020-01-10"
    expected = list(range(901, 1001, 3))
    assert numbers(client.get(f"/v1/audit?{query}").json) == expected
    with client.get(f"/v1/audit.csv?{query}") as download:
        heading, *rows = csv.reader(io.StringIO(download.text))
    assert heading == ["number", "at", "by", "action", "subject", "details", "hash"]
    assert [int(row[0]) for row in rows] == expected
    assert re.findall(r'<td class="number">(\d+)', client.get(f"/admin/audit?{query}").text)[::-1] == [
        str(number) for number in expected
    ]
    assert "by=user1&amp;last=2200" in client.get("/admin/audit?by=user1").text
    assert client.get("/v1/audit/head").json == log.audit.head()._asdict()
    assert [client.get(f"{path}?logged_to=x").status_code for path in ("/v1/audit", "/admin/audit")] == [422, 422]

    log.unmount()
    assert [client.get(path).status_code for path in ("/v1/audit", "/v1/audit.csv")] == [503, 503]
    page = client.get("/admin/audit?last=2010").text
    assert ("job2001" in page, "not complete" in page) == (True, True)


def test_an_engineer_signs_in_and_sees_old_seals_while_the_archive_is_away(log):
    person = {"username": "engineer", "name": "Example Engineer", "role": "engineer", "password": PASSWORD}
    Accounts(log.redis).add_person(person, "command line")
    job_id = store_job(log.redis, "Shed", shed_result(), seal=shed_seal())
    log.audit.log("person engineer", "report sealed", job_id, **shed_seal())
    log.fill(1000)
    log.move()
    log.unmount()
    client = create_app(log.settings).test_client()
    session = client.post("/v1/sessions", json={"username": "engineer", "password": PASSWORD}).json
    assert session["notices"]["new_seals"] == 1
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {session['token']}"
    assert [seal["job_id"] for seal in client.get("/v1/engineer/seals").json["seals"]] == [job_id]
    assert "Person added" in client.get("/account/seals").text
    assert History(log.redis).numbers([seals_by("engineer")]) == [3]
