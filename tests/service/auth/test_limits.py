"""Limits on keys, sessions, passwords and strangers, against one real API with no worker."""

import json
import re
import socket
import time
from contextlib import ExitStack

import pytest
from argon2 import PasswordHasher

from gustline.backend.settings import Settings
from gustline.backend.store.connection import connect, now, pack, seconds_between, unpack
from gustline.backend.store.people import People
from service.app import create_app
from service.core import accounts
from tests.support.buildings import building
from tests.support.firm import kind
from tests.support.stack import PASSWORD, Client, api_alone, free_port, redis_server, with_people

PROXY_SECRET = "an-example-secret-that-the-proxy-sends"
DEADLINE_SECONDS = 4


@pytest.fixture(scope="module")
def firm(tmp_path_factory):
    port = free_port()
    url = f"redis://127.0.0.1:{port}/0"
    env = {
        "GUSTLINE_TRUSTED_PROXIES": "127.0.0.1",
        "GUSTLINE_SIGN_ON_HEADER": "X-Remote-User",
        "GUSTLINE_SIGN_ON_SECRET": PROXY_SECRET,
        "GUSTLINE_REQUEST_SECONDS": str(DEADLINE_SECONDS),
        "GUSTLINE_LOG_LEVEL": "warning",
    }
    with redis_server(tmp_path_factory.mktemp("limits"), port), api_alone(url, env) as api:
        api.people = with_people(api)
        api.administrator = api.people["administrator"]
        api.redis_url = url
        api.redis = connect(url, 10)
        yield api


def new_key(firm, **limits):
    made = firm.administrator.post("/v1/keys", json={"name": "Example"} | limits).json()
    client = Client(firm.port, made["token"])
    client.id = made["id"]
    return client


def new_person(firm, username):
    assert firm.administrator.post("/v1/people", json={"username": username, "role": "viewer", "password": PASSWORD}).ok
    return firm.signed_in(username)


def sign_in(firm, username, password, address):
    credentials = {"username": username, "password": password}
    return firm.post("/v1/sessions", json=credentials, headers={"X-Forwarded-For": address})


def test_the_proxys_header_counts_only_with_its_secret(firm):
    def status(secret):
        return firm.get(
            "/v1/jobs", headers={"X-Remote-User": "engineer", "X-Gustline-Proxy-Secret": secret}
        ).status_code

    assert [status(secret) for secret in ("", "a guess", PROXY_SECRET)] == [401, 401, 200]


def test_a_key_works_through_its_last_day(firm):
    for day in ("2001-01-01", "soon", "29991231", ""):
        assert firm.administrator.post("/v1/keys", json={"name": "Example", "expires_on": day}).status_code == 422
    key = new_key(firm, expires_on=now(60)[:10])
    assert key.get("/v1/jobs").ok
    for field, stored in firm.redis.hgetall("gustline:api-keys").items():
        if unpack(stored)["id"] == key.id:
            firm.redis.hset("gustline:api-keys", field, pack(unpack(stored) | {"expires_on": now(-86400)[:10]}))
    assert key.get("/v1/jobs").status_code == 401


def test_a_keys_last_use_shows_but_polls_do_not_write(firm):
    key = new_key(firm)
    assert firm.administrator.get("/v1/keys").json()[-1]["last_used_at"] is None
    noted = set()
    for _ in range(20):
        assert key.get("/v1/jobs").ok
        noted.add(firm.administrator.get("/v1/keys").json()[-1]["last_used_at"])
    assert len(noted) <= 2  # one for each process
    assert firm.administrator.get("/v1/keys").json()[-1]["last_used_at"] > now(-60)


def test_no_route_shows_a_limited_key_the_work_of_another(firm):
    too_wide = {"name": "Example", "role": "administrator", "own_jobs_only": True}
    assert firm.administrator.post("/v1/keys", json=too_wide).status_code == 422
    key = new_key(firm, own_jobs_only=True)
    other = firm.people["submitter"]
    private = building(project={"name": "Private Example"})
    job = other.submit(private)
    batch = other.submit_batch([private], name="Private Example")
    row = other.rows(batch)[0]
    own_job = key.submit(building())
    own_batch = key.submit_batch([building()])

    for route in create_app(Settings(redis_url=firm.redis_url)).url_map.iter_rules():
        if "GET" not in route.methods:
            continue
        if route.arguments & {"job_id", "batch_id"}:
            for record in (job, batch, row):
                path = re.sub("<(job|batch)_id>", record["id"], route.rule)
                assert key.get(path).status_code in (403, 404), path
        elif not route.arguments:
            shown = key.get(route.rule).text
            assert not any(secret in shown for secret in ("Private Example", job["id"], batch["id"])), route
    assert batch["id"] in other.get("/jobs?project=Private").text
    for query in ({"q": "private"}, {"q": job["id"]}, {"q": "", "submitted_by": job["submitted_by"]}):
        assert job["id"] in other.get("/v1/jobs", params=query).text
        assert key.get("/v1/jobs", params=query).json()["jobs"] == []
    assert len(key.get("/v1/jobs?q=").json()["jobs"]) == 2
    assert [client.get("/projects?name=Private Example").status_code for client in (other, key)] == [200, 404]
    assert batch["id"] not in key.get("/jobs?project=Private").text
    assert key.get("/", params={"from": job["id"]}).status_code == 404
    statuses = key.post("/v1/jobs/statuses", json={"ids": [job["id"], own_job["id"]]}).json()
    assert statuses["missing"] == [job["id"]]
    assert [listed["id"] for listed in key.get("/v1/jobs").json()["jobs"]] == [own_job["id"]]
    assert [listed["id"] for listed in key.get("/v1/batches").json()["batches"]] == [own_batch["id"]]
    assert key.get(key.rows(own_batch)[0]["links"]["request"]).ok


def test_a_session_ends_when_idle_and_polling_does_not_keep_it(firm):
    person = new_person(firm, "idle")

    def let_pass(minutes):
        for name in firm.redis.keys("gustline:session:*"):
            session = unpack(firm.redis.get(name))
            if session["username"] == "idle":
                idle_for = seconds_between(session["used_at"], now()) + 60 * minutes
                firm.redis.set(name, pack(session | {"used_at": now(-idle_for)}), keepttl=True)

    for _ in range(2):
        let_pass(40)
        assert person.get("/v1/jobs").ok
    let_pass(40)
    assert person.get("/jobs", headers={"X-Live-Update": "1"}, allow_redirects=False).status_code == 200
    let_pass(40)
    assert person.get("/v1/jobs").status_code == 401


def test_a_common_password_cannot_be_set_but_still_signs_in(firm):
    person = new_person(firm, "common")
    for common in ("1234567890", "Password123", "qwertyuiop"):
        added = {"username": "new", "role": "viewer", "password": common}
        assert "too common" in firm.administrator.post("/v1/people", json=added).text
        assert "too common" in firm.administrator.call("PATCH", "/v1/people/common", json={"password": common}).text
        change = {"password": PASSWORD, "new_password": common}
        assert "too common" in person.put("/v1/sessions/current/password", json=change).text
    People(firm.redis).change("common", password_hash=PasswordHasher().hash("1234567890"))
    assert sign_in(firm, "common", "1234567890", "192.0.2.1").ok


def test_a_stranger_locks_out_only_themselves(firm):
    new_person(firm, "target")
    form = {"username": "target", "password": PASSWORD}
    cookies = firm.post("/sign-in", data=form, allow_redirects=False).cookies
    guesses = [sign_in(firm, "target", "a guess", "192.0.2.66") for _ in range(6)]
    assert [guess.status_code for guess in guesses] == [401] * 5 + [429]
    assert guesses[0].headers["WWW-Authenticate"].startswith("Bearer")
    assert sign_in(firm, "target", PASSWORD, "192.0.2.66").status_code == 429
    assert sign_in(firm, "target", PASSWORD, "192.0.2.2").ok
    shared_address = {"X-Forwarded-For": "192.0.2.66"}
    assert firm.post("/sign-in", data=form, cookies=cookies, headers=shared_address, allow_redirects=False).ok

    People(firm.redis).count_guesses("password target", accounts.GUESSES_FROM_NEW_ADDRESSES, 300)
    assert sign_in(firm, "target", "a guess", "192.0.2.67").status_code == 429
    assert sign_in(firm, "target", PASSWORD, "192.0.2.2").ok


def test_stalled_requests_delay_no_staff_and_end_at_the_deadline(firm):
    def begun(path, length):
        head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
        return f"{head}Content-Length: {length}\r\n\r\n1234".encode()

    starts = [begun("/v1/sessions", 100), begun("/v1/verifications", 10**6), begun("/v1/jobs", 10**6), b"GET / HT"]
    with ExitStack() as held:
        stalled = []
        for start in starts * 70:
            connection = held.enter_context(socket.create_connection(("127.0.0.1", firm.port), timeout=30))
            connection.sendall(start)
            stalled.append(connection)
        assert firm.people["submitter"].post("/v1/batches?dry_run=true", json=[building()]).status_code == 200
        assert firm.people["viewer"].post("/v1/verifications", data=b"%PDF" * 50_000).status_code != 429
        assert sign_in(firm, "viewer", PASSWORD, "192.0.2.3").ok
        assert b" 408 " in stalled[0].recv(100)
        assert b" 408 " in stalled[1].recv(100)
        assert stalled[3].recv(100) == b""
        assert stalled[-1].recv(100) == b""
        # Closing each of these must not hold up the next caller either.
        began = time.monotonic()
        assert firm.people["viewer"].get("/v1/jobs").ok
        assert time.monotonic() - began < DEADLINE_SECONDS


def test_a_chunked_body_arrives_whole_and_a_cut_one_is_refused(firm):
    pieces = [b"[", b" " * 100_000, json.dumps(building()).encode(), b"]"]
    assert firm.administrator.post("/v1/batches?dry_run=true", data=iter(pieces)).json()["valid"] == 1
    with socket.create_connection(("127.0.0.1", firm.port), timeout=30) as connection:
        connection.sendall(b"POST /v1/verifications HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n%PDF")
        connection.shutdown(socket.SHUT_WR)
        assert b" 400 " in connection.recv(100)


def test_too_long_an_address_gets_a_problem_document(firm):
    assert kind(firm.post("/v1/batches", params={"defaults": "x" * 9000})) == "uri-too-long"


def test_waiting_jobs_count_and_a_full_store_still_shuts_people_out(firm):
    key = new_key(firm)
    disabled = new_person(firm, "disabled")
    signed_out = new_person(firm, "signed-out")
    try:
        firm.redis.config_set("maxmemory", int((firm.redis.info("memory")["used_memory"] + 3_000_000) / 0.9))
        assert "store-full" in [kind(key.post("/v1/jobs", json=building())) for _ in range(40)]
        firm.redis.config_set("maxmemory", 1)
        assert firm.administrator.call("DELETE", f"/v1/keys/{key.id}").ok
        assert firm.administrator.call("PATCH", "/v1/people/disabled", json={"is_disabled": True}).ok
        assert firm.administrator.call("PATCH", "/v1/people/signed-out", json={"end_sessions": True}).ok
        assert [client.get("/v1/jobs").status_code for client in (key, disabled, signed_out)] == [401] * 3
        assert firm.signed_in("signed-out").get("/v1/jobs").ok
    finally:
        firm.redis.config_set("maxmemory", 0)
