"""The search index against a plain scan of the records, on a real Redis."""

import hashlib
import json
import random
from datetime import date

import pytest

from gustline.backend.store import records, search
from gustline.backend.store.batches import BatchStore, NewBatch, NewRow
from gustline.backend.store.migration import rebuild_index
from gustline.backend.store.records import STATUSES, NotRevisable, Terms
from gustline.backend.store.scripts import load_script
from gustline.backend.store.seals import Seals
from gustline.backend.store.search import JobFinder, Search
from gustline.backend.store.search_build import FROM_NOTHING, build_index
from gustline.backend.store.search_check import check_index
from gustline.backend.store.search_index import Project, SearchIndex
from gustline.backend.store.store import Ending, JobStore

# Each word as it is stored, and as someone would type it on a plain keyboard.
WORDS = {
    "North": "north",
    "Norton": "norton",
    "Café": "cafe",
    "ŁÓDŹ": "lodz",
    "Straße": "strasse",
    "Склад": "склад",
    "Αθήνα": "αθηνα",
    "26": "26",
    "2611": "2611",
    "Donaudampfschiffahrtsgesellschaft": "donaudampfschiffahrtsgesellschaft",
    "Donaudampfschiffahrtskai": "donaudampfschiffahrtskai",
}
SENDERS = ["person a", "key b"]
STANDARDS = ["asce7-22", "ubc97"]
DAYS = ["2019-12-31", "2024-02-29", "2026-01-01"]
PDF = b"%PDF"
SEAL = {
    "username": "a",
    "name": "Example Engineer",
    "jurisdiction": "Florida",
    "licence_number": "1",
    "sealed_at": DAYS[0],
}


class Store:
    def __init__(self, client):
        self.client = client
        self.jobs, self.batches, self.finder = JobStore(client), BatchStore(client), JobFinder(client)

    def create(self, project, sender="local", standard="asce7-22", revises=None, keep=0):
        revision = {"supersedes": revises} if revises else None
        request = json.dumps({"project": project}).encode()
        return self.jobs.create(request, standard, project, Terms(sender, {}, 10**6, keep), revision)[0].id

    def create_batch(self, projects, sender="local", standard="asce7-22"):
        rows = [NewRow(n, json.dumps({"project": p}).encode(), standard, p) for n, p in enumerate(projects, 1)]
        return self.batches.create(NewBatch("", "", True, rows, {}, []), Terms(sender, {}, 10**6))[0]

    def succeed(self, job_id):
        self.jobs.end(Ending(job_id, "succeeded", report=PDF))

    def seal(self, job_id):
        Seals(self.client).add(self.jobs.get(job_id), PDF, PDF + b" sealed", SEAL)

    def found(self, text="", limit=200, **filters):
        ids, before = [], None
        while True:
            jobs, before = self.finder.page(Search(text=text, **filters), limit, before)
            ids += [job.id for job in jobs]
            if before is None:
                return ids
            assert len(jobs) == limit

    def index_keys(self):
        return {key.decode() for key in self.client.scan_iter("gustline:search:*")}


@pytest.fixture
def store(redis):
    return Store(redis.client)


def random_project(rng):
    fields = ("name", "number", "client", "location")
    return {name: rng.choice(" -").join(rng.sample(list(WORDS), rng.randrange(3))) for name in fields}


def random_change(rng, store, sent):
    """`sent` has the project of every job that was ever made, by its id and oldest first."""
    who = {"sender": rng.choice(SENDERS), "standard": rng.choice(STANDARDS)}
    job = store.jobs.get(rng.choice(list(sent)[-25:])) if sent else None
    action = rng.choice(["create", "batch", "claim", "succeed", "succeed", "end", "seal", "revise", "delete", "expire"])
    if job is None or action == "create":
        project = random_project(rng)
        sent[store.create(project, **who, keep=rng.choice([0, 1000]))] = project
    elif action == "batch":
        projects = [random_project(rng) for _ in range(rng.randint(1, 4))]
        rows = store.batches.jobs(store.create_batch(projects, **who))
        sent.update(zip((row.id for row in rows), projects, strict=True))
    elif action == "claim":
        store.batches.claim_turn() if job.batch else store.jobs.claim(job.id)
    elif action == "succeed":
        store.succeed(job.id)
    elif action == "end":
        store.jobs.end(Ending(job.id, rng.choice(["failed", "cancelled"]), error={"type": "crash", "status": 500}))
        if job.batch and rng.random() < 0.5:
            store.batches.retry(store.batches.get(job.batch))
    elif action == "seal":
        store.succeed(job.id)
        store.seal(job.id)
    elif action == "revise":
        store.succeed(job.id)
        if store.jobs.get(job.id).report_sha256:
            try:
                revision = store.create(sent[job.id], **who, revises=job.id, keep=1000)
            except NotRevisable:
                return
            sent[revision] = sent[job.id]
            if rng.random() < 0.7:
                store.succeed(revision)
    elif action == "delete":
        store.batches.delete(job.batch) if job.batch else store.jobs.delete(job.id)
    else:
        store.client.zadd("gustline:work:expiring", {f"gustline:job:{job.id}": 0}, xx=True)
        store.batches.clear_some()


def random_search(rng, sent):
    typed = [word[: rng.randint(1, len(word))] for word in rng.sample(list(WORDS.values()), rng.randrange(3))]
    if rng.random() < 0.1:
        typed = [rng.choice(list(sent))[: rng.choice([8, 11, 32])]]
    choices = {
        "status": STATUSES,
        "standard": STANDARDS,
        "sealed": [True, False],
        "awaits_seal": [True],
        "in_batch": [True, False],
        "submitted_by": SENDERS,
        "owner": SENDERS,
        "project": ["ORT", "é", "6"],
        "created_from": [date.fromisoformat(day) for day in DAYS],
        "created_to": [date.fromisoformat(day) for day in DAYS],
    }
    return typed, {name: rng.choice(choices[name]) for name in rng.sample(list(choices), rng.randrange(3))}


def plainly_matches(job, project, typed, filters):
    words = [WORDS[word] for word in " ".join(project.values()).replace("-", " ").split()]
    day = date.fromisoformat(job.created_at[:10])
    tests = {
        "status": lambda status: job.status == status,
        "standard": lambda standard: job.standard == standard,
        "sealed": lambda sealed: bool(job.seal) == sealed,
        "awaits_seal": lambda _: job.report_sha256 and not job.seal and not job.superseded_by,
        "in_batch": lambda in_batch: bool(job.batch) == in_batch,
        "submitted_by": lambda sender: job.submitted_by == sender,
        "owner": lambda sender: job.submitted_by == sender,
        "project": lambda part: part.lower() in f"{project['name']} {project['number']}".lower(),
        "created_from": lambda first: day >= first,
        "created_to": lambda last: day <= last,
    }
    has_words = all(
        any(word.startswith(start) for word in words) or (len(start) >= 8 and job.id.startswith(start))
        for start in typed
    )
    return has_words and all(tests[name](value) for name, value in filters.items())


@pytest.mark.parametrize("seed", [1, 2])
def test_search_agrees_with_a_plain_scan_through_random_changes_and_a_rebuild(store, monkeypatch, seed):
    rng, sent = random.Random(seed), {}
    monkeypatch.setattr(search, "_FIRST_SEGMENTS", 2)
    monkeypatch.setattr(records, "now", lambda *_: f"{rng.choice(DAYS)}T12:00:00.000Z")

    def compare():
        jobs = [job for job in store.jobs.get_many(reversed(sent)) if job]
        for _ in range(25):
            typed, filters = random_search(rng, sent)
            expected = [job.id for job in jobs if plainly_matches(job, sent[job.id], typed, filters)]
            assert store.found(" ".join(typed).upper(), rng.choice([7, 200]), **filters) == expected, (typed, filters)
        assert check_index(store.client) == []

    for _ in range(5):
        store.client.incrby("gustline:search:last", 1000)  # so that the jobs lie across several segments
        for _ in range(60):
            random_change(rng, store, sent)
        compare()
    rebuild_index(store.client)
    compare()


def test_words_are_found_in_any_script_whatever_their_case_and_accents(store):
    found_by = {
        "İSTANBUL Kadıköy": ["istanbul", "KADIKOY"],
        "Ærø O’Brien's": ["aero", "obrien", "o'brien", "brien"],
        "Nguyễn Đình": ["nguyen dinh"],
        "上海浦东仓库B座": ["仓库", "浦东 上海", "库", "海浦东仓", "b座"],
        "東京ガス ﾀﾜｰ": ["ガス", "タワー"],
        "서울물류센터": ["물류"],
        "คลังสินค้าบางนา": ["บางนา"],
        "مَدْرَسَة ٤٢": ["مدرسة", "42"],
        "गोदाम दिल्ली": ["दिल्", "गो"],
        "ΟΔΟΣ Ёлка": ["οδός", "елка"],
        "soft\u00adware\ttab №7": ["software", "tab"],
    }
    ids = {name: store.create({"name": name}) for name in found_by}
    for name, queries in found_by.items():
        for query in queries:
            assert store.found(query) == [ids[name]], query
    for query in ("stanbul", "上东", "浦东上海", "カス", "गद", "*", "=single", "@first", "\0", "[a-z]%"):
        assert store.found(query) == [], query
    job_id = ids["Nguyễn Đình"]
    assert store.found(f"Nguyễn-Đình-wind-{job_id[:8]}.pdf") == store.found(job_id.upper()) == [job_id]
    assert check_index(store.client) == []


def test_rows_show_only_from_their_batchs_acceptance_until_it_is_discarded(store, monkeypatch):
    while_staged = []
    add = SearchIndex.add

    def add_and_search(index, jobs):
        add(index, jobs)
        while_staged.append(store.found("quay"))

    monkeypatch.setattr(SearchIndex, "add", add_and_search)
    batch = store.create_batch([{"name": "Quay"}] * 3)
    assert while_staged == [[]]
    assert len(store.found("quay")) == 3
    load_script(store.client, "discard_batch")(args=[batch.id])
    assert store.found("quay") == []


def test_the_oldest_job_is_found_behind_thousands_and_paging_survives_changes(store):
    oldest = store.create({"name": "Example needle"})
    store.succeed(oldest)
    batch = store.create_batch([{"name": f"Example {number}"} for number in range(5100)])
    assert store.found("needle") == store.found(project="eedl") == store.found(awaits_seal=True) == [oldest]

    newer = [store.create({"name": "Example"}) for _ in range(3)]
    page, before = store.finder.page(Search(text="example", in_batch=False), 2)
    store.jobs.delete(page[-1].id)
    store.create({"name": "Example"})
    store.batches.delete(batch.id)
    assert [job.id for job in store.finder.page(Search(text="example"), 9, before)[0]] == [newer[0], oldest]


def test_jobs_with_the_most_words_come_and_go_in_a_full_store_and_leave_nothing(store):
    rng = random.Random(1)

    def wordy():
        return {name: "".join(chr(rng.randrange(0x4E00, 0x9FFF)) for _ in range(200)) for name in ("name", "client")}

    projects = [wordy() for _ in range(40)]
    single = store.create(wordy())
    batch = store.create_batch(projects)
    assert len(store.found(projects[-1]["client"])) == 1
    store.client.config_set("maxmemory", 1)
    assert store.batches.delete(batch.id)
    assert store.found() == [single]
    assert store.jobs.delete(single)
    assert store.index_keys() == {"gustline:search:last"}


def test_a_project_is_its_number_or_else_its_name(store):
    numbered = [store.create({"name": name, "number": number}) for name, number in (("Hall", "A-1"), ("Sign", "a-1"))]
    named = store.create({"name": "Hall"})
    store.create({"name": "A-1", "number": "A-10"})
    assert store.found(whole_project=Project("A-1", "")) == numbered[::-1]
    assert store.found(whole_project=Project("", "hall")) == [named]


def test_the_build_takes_clients_from_requests_once_and_can_repeat_any_page(store):
    project = {"name": "Hall", "client": "Example  Cafe\u0301", "location": "Leeds"}
    ids = [store.create(project), *(row.id for row in store.batches.jobs(store.create_batch([project] * 201)))]
    odd, damaged = store.create({"name": "Hall"}), store.create({"name": "Hall"})
    store.client.set(f"gustline:job:{odd}:request", '{"project": [1]}')
    store.client.hset(f"gustline:job:{damaged}", "figures", "{")
    for job_id in ids:
        store.client.hdel(f"gustline:job:{job_id}", "project_client", "project_location")

    def build():
        place = FROM_NOTHING
        while place is not None:
            build_index(store.client, place)
            place = build_index(store.client, place)
        assert store.found("hall") == [odd, *ids[::-1]]
        assert store.found("leeds cafe") == ids[::-1]

    store.client.config_set("maxmemory", 1)
    build()
    assert store.jobs.get(ids[0]).project_client == "Example Café"
    store.client.delete(*(f"gustline:job:{job_id}:request" for job_id in ids))
    build()


def test_a_job_that_an_older_worker_ends_after_the_build_still_awaits_its_seal(store):
    job_id = store.create({})
    rebuild_index(store.client)
    ended = {"status": "succeeded", "report_sha256": hashlib.sha256(PDF).hexdigest()}
    store.client.hset(f"gustline:job:{job_id}", mapping=ended)
    assert (store.found(awaits_seal=True), store.found(status="queued")) == ([job_id], [])


def test_the_check_names_each_kind_of_fault(store):
    client = store.client
    damages = {
        "is missing from": lambda job_id: client.hdel("gustline:search:places", job_id),
        "are not those of its jobs": lambda _: client.hdel("gustline:search:0", "hal"),
        "does not exist": lambda job_id: client.delete(f"gustline:job:{job_id}"),
        "does not describe": lambda job_id: client.hset(f"gustline:job:{job_id}", "project_client", "Other"),
        "wrong status": lambda job_id: client.hset(f"gustline:job:{job_id}", "status", "failed"),
        "cannot be read": lambda _: client.hset("gustline:search:0", "@ā", b"\xff"),
    }
    for sentence, damage in damages.items():
        client.flushall()
        damage(store.create({"name": "Hall"}))
        assert sentence in " ".join(check_index(client))
        rebuild_index(client)
        assert check_index(client) == []
