"""Engineers' keys, licences and notices, and the seal policy, through a real service."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.connection import now, pack
from service.app import create_app
from tests.gustline.backend.signing.authority import PASSPHRASE, Authority, days, identity, set_clock, sign_with_token
from tests.support import pdfs
from tests.support.firm import (
    OTHER_PASSPHRASE,
    REQUEST,
    kind,
    recover,
    register_token,
    seal,
    seal_with_token,
    set_licences,
    upload_key,
)
from tests.support.stack import PASSWORD, Client, gustline, wait_until

PRESENT = {"present_passphrase": PASSPHRASE}


@pytest.fixture
def firm(seal_firm):
    return seal_firm


def trial_key(client, **given):
    return client.post("/v1/engineer/trial-key", json={"passphrase": OTHER_PASSPHRASE} | given)


def remove(client, username, part, **options):
    return client.call("DELETE", f"/v1/engineers/{username}/{part}", **options)


def change_person(firm, engineer, **changes):
    assert firm.administrator.call("PATCH", f"/v1/people/{engineer.username}", json=changes).ok


def test_every_change_to_a_key_needs_the_present_passphrase(firm):
    engineer = firm.engineer()
    username = engineer.username
    other = firm.authority.engineer(engineer.name)
    assert kind(upload_key(engineer, other, OTHER_PASSPHRASE)) == "wrong-passphrase"
    assert kind(trial_key(engineer)) == "wrong-passphrase"
    assert kind(register_token(engineer, other)) == "passphrase-needed"
    for client in (engineer, firm.administrator, firm.api_key("administrator")):
        assert kind(remove(client, username, "key")) == "passphrase-needed"
    assert engineer.post("/account/remove-key").status_code == 403
    assert firm.administrator.post(f"/admin/engineers/{username}/remove-key").status_code == 403

    firm.redis.config_set("maxmemory", 1)
    try:
        assert remove(engineer, username, "key", json=PRESENT).ok
    finally:
        firm.redis.config_set("maxmemory", "1gb")
    assert kind(trial_key(engineer)) == "wrong-passphrase"
    assert trial_key(engineer, **PRESENT).ok

    guesses = [kind(trial_key(engineer, **PRESENT)) for _ in range(4)]
    assert guesses == ["wrong-passphrase"] * 2 + ["too-many-tries"] * 2
    logged = firm.logged(username)
    counts = [logged.count(action) for action in ("wrong passphrase", "passphrase lock-out began", "sealing key set")]
    assert counts == [5, 1, 2]


def test_a_first_key_needs_a_recent_sign_in_and_a_token_guards_like_a_key(firm):
    engineer = firm.engineer(has_key=False)
    for key in firm.redis.scan_iter("gustline:session:*"):
        session = json.loads(firm.redis.get(key))
        if session["username"] == engineer.username:
            firm.redis.set(key, json.dumps(session | {"signed_in_at": now(-16 * 60)}), keepttl=True)
    token = firm.authority.engineer(engineer.name)
    assert [kind(trial_key(engineer)), kind(register_token(engineer, token))] == ["sign-in-again"] * 2

    assert register_token(firm.service.signed_in(engineer.username), token).ok
    refused = (
        trial_key(engineer),
        register_token(engineer, identity("x")),
        remove(engineer, engineer.username, "token"),
    )
    assert [kind(response) for response in refused] == ["passphrase-needed"] * 3
    assert seal_with_token(firm.under("authority", engineer), firm.job(), token).json()["seal"]["is_certified"]
    assert recover(engineer, engineer.username, firm.administrator).ok
    assert remove(engineer, engineer.username, "token", json={"present_passphrase": OTHER_PASSPHRASE}).ok


def test_a_recovery_needs_a_second_person_and_shows(firm):
    engineer = firm.engineer()
    username = engineer.username
    approval = f"/v1/people/{username}/recovery-approval"
    assert kind(firm.administrator.post(approval, json={"code": "1"})) == "no-recovery"
    for approver in (engineer, firm.api_key("administrator"), firm.person("administrator", engineer.name)):
        assert kind(recover(engineer, username, approver)) == "forbidden"
    assert kind(firm.administrator.post(approval, json={"code": "1"})) == "invalid-request"
    assert kind(trial_key(engineer)) == "wrong-passphrase"

    change_person(firm, engineer, password=PASSWORD)
    engineer = firm.service.signed_in(username)
    assert kind(recover(engineer, username, firm.administrator)) == "second-person-needed"
    assert recover(engineer, username, firm.person("administrator")).json()["key"] is None
    assert kind(trial_key(engineer, passphrase="a session's own choice")) == "wrong-passphrase"
    assert trial_key(engineer).ok
    job = firm.job()
    assert seal(engineer, job, OTHER_PASSPHRASE).ok

    sealed = engineer.report(job)
    assert firm.verdict(sealed)["job"]["seal"]["recovered_at"]
    assert "after a recovery" in firm.service.get(f"/verify/{job['id']}").text
    assert "after a recovery" in firm.service.post("/verify", files={"file": ("a.pdf", sealed)}).text
    assert "recovery approved" in firm.logged(username)
    assert engineer.call("DELETE", "/v1/engineer/notices").ok
    page = engineer.get("/jobs").text
    assert "Your password was reset" in page
    assert "A recovery of your passphrase was approved" in page


def test_a_password_that_a_key_reset_recovers_nothing(firm):
    engineer = firm.engineer()
    key = firm.api_key("administrator")
    assert key.call("PATCH", f"/v1/people/{engineer.username}", json={"password": PASSWORD}).ok
    asker = firm.service.signed_in(engineer.username)
    assert kind(recover(asker, engineer.username, firm.administrator)) == "second-person-needed"


def test_a_namesake_with_a_title_is_in_the_engineer_s_list(firm):
    engineer = firm.engineer("Example Original")
    namesake = firm.engineer("Dr. Example Q. Original, P.E.")
    job = firm.job()
    assert seal(namesake, job).ok
    assert [each["job_id"] for each in engineer.get("/v1/engineer/seals").json()["seals"]] == [job["id"]]


def test_a_certificate_in_a_colleague_s_name_cannot_seal(firm):
    firm.engineer("Example Colleague", has_key=False)
    other = firm.engineer("Another Placeholder", has_key=False)
    key = identity("Exarnple Colleague, P.E.")
    assert upload_key(other, key).ok
    job = firm.job()
    assert [kind(seal(other, job)), kind(seal_with_token(other, job, key))] == ["not-certified"] * 2


def test_an_administrator_s_guesses_do_not_stop_the_engineer_from_sealing(firm):
    engineer = firm.engineer()
    guess = {"present_passphrase": "not the passphrase"}
    guesses = [kind(remove(firm.administrator, engineer.username, "key", json=guess)) for _ in range(6)]
    assert guesses[-1] == "too-many-tries"
    assert seal(engineer, firm.job()).ok


def test_a_key_that_is_limited_to_its_own_jobs_learns_of_no_other_by_revising(firm):
    made = firm.administrator.post("/v1/keys", json={"name": "Example", "own_jobs_only": True}).json()
    limited = Client(firm.service.port, made["token"])
    answers = [limited.post("/v1/jobs", json=REQUEST, params={"supersedes": id}) for id in (firm.job()["id"], "0" * 32)]
    assert answers[0].status_code == answers[1].status_code == 422
    assert answers[0].json()["errors"] == answers[1].json()["errors"]


def test_a_qualification_after_the_name_keeps_a_seal_certified(firm):
    engineer = firm.engineer("Example Qualified, P.E.", has_key=False)
    assert upload_key(engineer, firm.authority.engineer("Example Qualified")).ok
    assert seal(engineer, firm.job()).json()["seal"]["is_certified"]


def test_only_the_recorded_signature_is_a_seal(firm):
    engineer = firm.engineer(has_key=False)
    token = firm.authority.engineer(engineer.name)
    job = firm.job()
    stamped = engineer.report(job)
    forged = sign_with_token(stamped, identity(engineer.name)) + b"\n% added"
    assert kind(firm.service.post("/v1/verifications/sealed-report", data=forged)) == "not-sealed"
    assert register_token(engineer, token).ok
    assert seal_with_token(engineer, job, token).ok
    assert firm.verdict(engineer.report(job))["sealed"]
    with pytest.MonkeyPatch.context() as patch:
        set_clock(patch, days(-20))
        backdated = sign_with_token(stamped, token)
    assert firm.verdict(backdated)["faults"] == [
        "This is not the seal on record for its job, though the same key made it."
    ]


def test_a_licence_belongs_to_one_account(firm):
    holder = firm.person()
    namesake = firm.person(name=holder.name)
    licence = {"jurisdiction": "New Exampleland", "number": "PE 12345", "expires": "2999-12-31"}

    def give(person, *licences):
        return kind(set_licences(firm.administrator, person.username, *licences))

    assert give(holder, licence) == "ok"
    for number in ("pe12345", "P.E. 12-345", "PE 012345", "\N{CYRILLIC CAPITAL LETTER ER}E 12345"):
        assert give(namesake, licence | {"number": number, "jurisdiction": "NEW-exampleland"}) == "licence-taken"
    assert give(holder) == "ok"
    assert give(namesake, licence) == "licence-taken"
    assert holder.call("DELETE", "/v1/engineer/former-licences", json={}).ok

    with ThreadPoolExecutor() as pool:
        answers = list(pool.map(lambda person: give(person, licence), (holder, namesake)))
    assert sorted(answers) == ["licence-taken", "ok"]
    winner, loser = (holder, namesake) if answers[0] == "ok" else (namesake, holder)
    change_person(firm, winner, name="Example Leaver", role="viewer", is_disabled=True)
    assert give(loser, licence) == "licence-taken"

    # As the first release could have stored it.
    record = {"username": loser.username, "licences": [licence | {"wording": ""}]}
    firm.redis.hset("gustline:engineers", loser.username, pack(record))
    (shared,) = firm.administrator.get("/v1/shared-licences").json()
    assert set(shared["usernames"]) == {holder.username, namesake.username}
    assert "is on more than one account" in firm.administrator.get("/admin").text
    assert [give(loser, licence | {"expires": "2998-01-01"}), give(loser)] == ["ok", "ok"]
    assert firm.administrator.get("/v1/shared-licences").json() == []


def test_only_a_listed_authority_s_certificate_for_that_engineer_is_unmarked_or_meets_the_policy(firm):
    engineer = firm.engineer()
    strict = firm.under("authority", engineer)
    job = firm.job()
    anothers = firm.authority.engineer("Example Administrator")
    home_made = Authority().engineer(engineer.name)  # its issuer has the listed authority's name
    for key in (anothers, identity(engineer.name, anothers), home_made):
        assert upload_key(engineer, key).ok
        assert register_token(engineer, key, **PRESENT).ok
        assert [kind(seal(strict, job)), kind(seal_with_token(strict, job, key))] == ["not-certified"] * 2
    assert kind(trial_key(strict, **PRESENT)) == "not-certified"
    assert "Not checked" in engineer.get("/account").text
    assert not seal(engineer, job).json()["seal"]["is_certified"]
    assert "Unchecked certificate" in pdfs.pages(engineer.report(job))[0]
    assert "Unchecked: no listed authority" in firm.service.get(f"/verify/{job['id']}").text

    job = firm.job()
    assert upload_key(engineer, anothers).ok
    change_person(firm, engineer, name="Example Administrator")
    assert "renamed" in seal(strict, job).json()["detail"]
    confirming = ("people", "change", engineer.username, "--name", "Example Administrator")
    gustline(*confirming, "--data-dir", firm.service.data_dir, check=True)
    assert seal(strict, job).json()["seal"]["policy"] == "authority"
    assert "vouches" not in pdfs.pages(engineer.report(job))[0]


def test_the_policy_needs_authorities(tmp_path):
    with pytest.raises(SettingError, match="GUSTLINE_AUTHORITIES_FILE"):
        create_app(Settings(redis_url=f"unix://{tmp_path}/no-store.sock", seal_policy="authority"))


def test_an_engineer_is_told_of_seals_in_their_name_and_withdraws_them(firm):
    engineer = firm.engineer("Example Notified")
    namesake = firm.engineer(engineer.name.upper())
    own, others = firm.job(), firm.job()
    assert seal(engineer, own).ok
    assert seal(namesake, others).ok
    assert register_token(engineer, identity("Example token"), **PRESENT).ok
    assert engineer.call("DELETE", "/v1/engineer/notices").ok  # it hides nothing that this session did

    session = firm.service.post("/v1/sessions", json={"username": engineer.username, "password": PASSWORD}).json()
    assert session["notices"] == {"new_seals": 2, "new_changes": 3, "warnings": []}
    assert "2 new seals" in engineer.get("/jobs").text
    assert engineer.call("DELETE", "/v1/engineer/notices").ok
    assert "new seals" not in engineer.get("/jobs").text
    first = engineer.get("/v1/engineer/seals", params={"limit": 1}).json()
    second = engineer.get("/v1/engineer/seals", params={"cursor": first["next_cursor"]}).json()
    listed = [(row["job_id"], row["is_by_another_account"]) for row in first["seals"] + second["seals"]]
    assert listed == [(others["id"], True), (own["id"], False)]
    actions = [change["action"] for change in engineer.get("/v1/engineer/changes").json()["changes"]]
    assert actions == ["token certificate set", "sealing key set", "licences set", "person added"]
    assert own["id"] in engineer.get("/account/seals").text

    def withdraw(client, days):
        since = (datetime.now(UTC) + timedelta(days)).date().isoformat()
        return client.post(f"/v1/engineers/{engineer.username}/withdrawal", json={"since": since, "reason": "Lost key"})

    assert kind(withdraw(namesake, -1)) == "forbidden"
    assert [withdraw(engineer, days).json()["withdrawn"] for days in (1, -1, -1)] == [[], [own["id"]], []]
    assert [firm.verdict(engineer.report(job))["withdrawn"] for job in (own, others)] == [True, False]
    assert set_licences(engineer, engineer.username).ok
    assert kind(set_licences(namesake, namesake.username, engineer.licence)) == "licence-taken"


def test_the_audit_log_has_cancellations_downloads_expiry_backups_and_restores(firm, tmp_path):
    administrator = firm.administrator
    batch = firm.people["submitter"].submit_batch({"jobs": [REQUEST] * 20})
    last = administrator.rows(batch)[-1]
    assert administrator.post(f"/v1/jobs/{last['id']}/cancel").ok
    assert administrator.post(batch["links"]["cancel"]).ok
    job = firm.job()
    paths = [f"/v1/jobs/{job['id']}/{name}" for name in ("report.pdf", "result.csv", "result.xlsx")]
    for path in [*paths, f"/review/{job['id']}/report.pdf", f"/v1/batches/{batch['id']}/reports.zip"]:
        assert administrator.get(path).ok
        assert firm.logged(path) == ["file downloaded"]
    firm.redis.zadd("gustline:work:expiring", {f"gustline:job:{job['id']}": 0, f"gustline:batch:{batch['id']}": 0})
    wait_until(lambda: not administrator.get(job["links"]["self"]).ok, "the job to expire")
    assert firm.logged(job["id"]) == ["job submitted", "job expired"]
    assert firm.logged(last["id"]) == ["job cancelled"]
    assert firm.logged(batch["id"]) == ["batch submitted", "batch cancelled", "batch expired"]

    gustline("backup", tmp_path / "nightly.zip", "--data-dir", firm.service.data_dir, check=True)
    assert firm.logged("nightly.zip") == ["backup made"]
    gustline("restore", tmp_path / "nightly.zip", "--data-dir", tmp_path / "data", check=True)
    assert "backup restored" in gustline("audit", "--data-dir", tmp_path / "data").stdout
