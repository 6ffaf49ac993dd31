"""Sealing, revising, withdrawing and verifying, through a real service."""

import hashlib
import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import connect
from gustline.backend.store.scripts import load_script
from service.cli.embedded import embedded_url
from tests.gustline.backend.signing.authority import (
    PASSPHRASE,
    Authority,
    as_pkcs12,
    pem,
    sign_with_token,
    timestamp_server,
)
from tests.support import pdfs
from tests.support.buildings import building
from tests.support.stack import PASSWORD, Client, gustline, serving, with_people

LICENCE = {"jurisdiction": "Exampleland", "number": "PE 00000", "expires": "2999-12-31", "wording": "Example wording."}
LAPSED = {"jurisdiction": "Otherland", "number": "1", "expires": "2001-01-01"}
SLOW_WIND = building(V=45, project={"name": "Confidential project"}, report={"detail": "summary"})
UNDERTAKING = {"passphrase": PASSPHRASE, "jurisdiction": "exampleland", "acknowledged": ["unlikely_value"]}


@pytest.fixture(scope="module")
def firm(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("firm"), Authority()
    (folder / "authorities.pem").write_text(authority.pem)
    with timestamp_server(authority) as url, (folder / "log").open("w") as log:
        env = {"GUSTLINE_TIMESTAMP_URL": url, "GUSTLINE_AUTHORITIES_FILE": str(folder / "authorities.pem")}
        env |= {"GUSTLINE_RETENTION_DAYS": "30", "GUSTLINE_LOG_LEVEL": "debug"}
        with serving(folder / "data", workers=2, env=env, stderr=log) as service:
            service.__dict__ |= with_people(service) | {"authority": authority, "key": authority.engineer()}
            service.engineer.put("/v1/engineers/engineer/licences", json={"licences": [LICENCE, LAPSED]})
            sent = {"files": {"file": ("key.p12", as_pkcs12(service.key))}, "data": {"passphrase": PASSPHRASE}}
            assert service.engineer.put("/v1/engineer/key", **sent).json()["key"]["name"] == "Example Engineer"
            yield service


def finished(firm, request=SLOW_WIND, **query):
    return firm.viewer.ended(firm.submitter.post("/v1/jobs", json=request, params=query).json())


def seal(client, job, **changes):
    return client.post(f"/v1/jobs/{job['id']}/seal", json=UNDERTAKING | {"sha256": job["report_sha256"]} | changes)


def kind(response):
    return response.status_code, response.json().get("type", "").rpartition(":")[2]


def verified(firm, pdf, **query):
    """By a stranger."""
    response = firm.post("/v1/verifications", data=pdf, params=query)
    assert "Confidential" not in response.text
    return response.json()


def test_a_report_is_sealed_revised_and_withdrawn(firm, tmp_path):
    job = finished(firm)
    stamped, own = firm.viewer.report(job), job["links"]["self"]
    assert (verified(firm, stamped)["valid"], verified(firm, stamped)["sealed"]) == (True, False)
    assert firm.viewer.get(f"{own}/review").json()["codes"] == ["unlikely_value"]
    for changes, refusal in (
        ({"passphrase": "a wrong guess"}, (403, "wrong-passphrase")),
        ({"sha256": "0" * 64}, (409, "document-changed")),
        ({"acknowledged": []}, (409, "not-acknowledged")),
        ({"jurisdiction": "Otherland"}, (409, "licence-expired")),
        ({"jurisdiction": ""}, (422, "invalid-request")),
    ):
        assert kind(seal(firm.engineer, job, **changes)) == refusal
    assert firm.viewer.report(job) == stamped

    after, sealed = seal(firm.engineer, job).json(), firm.viewer.report(job)
    assert sealed.startswith(stamped)
    assert "PDF version:     1.7" in pdfs.poppler("pdfinfo", sealed)
    assert after["report_sha256"] == hashlib.sha256(sealed).hexdigest()
    assert (bool(job["expires_at"]), after["expires_at"]) == (True, None)
    assert pdfs.pdfsig(sealed, tmp_path).count("Signature is Valid") == 2
    assert all(text in pdfs.pages(sealed)[0] for text in ("PE 00000", "Example wording."))
    assert "Not sealed" not in pdfs.pages(sealed)[0]
    assert kind(seal(firm.engineer, after)) == (409, "already-sealed")
    assert kind(firm.administrator.call("DELETE", own)) == (409, "sealed")

    found = verified(firm, sealed, recalculate="true")
    assert (found["valid"], found["sealed"], found["job"]["id"], found["recalculation"]["same"]) == (
        True,
        True,
        job["id"],
        True,
    )
    signer = found["signers"][1]
    assert (signer["name"], signer["trusted"], signer["chains_to_authority"]) == ("Example Engineer", True, True)
    assert signer["timestamped_at"]
    for changed in (sealed + b"\n", sealed[:900] + b"?" + sealed[901:], b"not a PDF"):
        assert not any(verified(firm, changed)[key] for key in ("valid", "sealed"))

    revision = finished(firm, SLOW_WIND | {"site": SLOW_WIND["site"] | {"wind_speed": 120}}, supersedes=job["id"])
    text = " ".join(pages := pdfs.pages(firm.viewer.report(revision)))
    assert f"supersedes job {job['id']}" in pages[0]
    assert "site.wind_speed 45 120" in text
    assert verified(firm, sealed)["job"]["revision_in_preparation"] == revision["id"]
    assert firm.submitter.post("/v1/jobs", json=SLOW_WIND, params={"supersedes": job["id"]}).status_code == 422
    firm.submitter.call("DELETE", revision["links"]["self"])
    assert not verified(firm, sealed)["superseded"]

    reason = {"reason": "Confidential: the speed was mistyped"}
    assert [firm.engineer.post(f"{own}/withdrawal", json=reason).status_code for _ in range(2)] == [200, 409]
    assert [verified(firm, sealed)[key] for key in ("valid", "sealed", "withdrawn")] == [False, False, True]
    assert firm.viewer.report(job) == sealed
    assert "Confidential" not in firm.get(f"/verify/{job['id']}").text
    logged = [each["action"] for each in firm.administrator.get("/v1/audit").json() if each["subject"] == job["id"]]
    assert logged == ["job submitted", "report sealed", "revision submitted", "seal withdrawn"]


def standing(firm, job):
    found = firm.viewer.get(job["links"]["self"]).json()
    return found["superseded_by"], found["revision_in_preparation"]


def test_only_a_seal_supersedes_a_seal_through_a_chain_of_drafts(firm):
    job = finished(firm)
    assert seal(firm.engineer, job).ok

    def revise(_):
        return firm.submitter.post("/v1/jobs", json=SLOW_WIND, params={"supersedes": job["id"]})

    with ThreadPoolExecutor(2) as pool:
        accepted, refused = sorted(pool.map(revise, range(2)), key=lambda response: response.status_code)
    assert (accepted.status_code, refused.status_code) == (202, 422)
    first = firm.viewer.ended(accepted.json())
    second = finished(firm, supersedes=first["id"])
    third = finished(firm, supersedes=second["id"])
    assert (standing(firm, job), standing(firm, first)) == ((None, third["id"]), (second["id"], None))
    for path in (f"/jobs/{job['id']}", f"/verify/{job['id']}"):
        assert "A revision is in preparation" in firm.viewer.get(path).text

    assert firm.submitter.call("DELETE", first["links"]["self"]).ok
    assert firm.viewer.get(second["links"]["self"]).json()["supersedes"] == job["id"]
    assert seal(firm.engineer, third).ok
    assert standing(firm, job) == (third["id"], None)
    assert firm.submitter.call("DELETE", second["links"]["self"]).ok
    assert firm.engineer.post(f"{third['links']['self']}/withdrawal", json={"reason": "Mistyped"}).ok
    assert standing(firm, job) == (third["id"], None)
    logged = [each["action"] for each in firm.administrator.get("/v1/audit").json() if each["subject"] == job["id"]]
    assert logged[-2:] == ["revision submitted", "report superseded"]


def test_a_revision_that_expires_or_is_lost_frees_the_report(firm):
    job = finished(firm)
    assert seal(firm.engineer, job).ok
    store = connect(embedded_url(firm.data_dir), 10)
    expiring = finished(firm, supersedes=job["id"])
    store.zadd("gustline:work:expiring", {f"gustline:job:{expiring['id']}": 0})
    load_script(store, "clear_some")(args=[10, audit_entry("installation", "", ""), 2**40])
    assert standing(firm, job) == (None, None)
    store.hset(f"gustline:job:{job['id']}", "superseded_by", "0" * 32)  # as a backup made during a revision can have
    assert standing(firm, job) == (None, None)
    revision = finished(firm, supersedes=job["id"])
    assert standing(firm, job) == (None, revision["id"])


def test_a_batch_s_row_is_revised_and_a_cancelled_revision_frees_it(firm):
    (row,) = firm.viewer.rows(firm.viewer.ended(firm.submitter.submit_batch({"jobs": [SLOW_WIND]})))
    assert seal(firm.engineer, row).ok
    slow = SLOW_WIND | {"report": {"detail": "full"}}
    draft = firm.submitter.post("/v1/jobs", json=slow, params={"supersedes": row["id"]}).json()
    assert firm.submitter.post(f"{draft['links']['self']}/cancel").ok
    assert standing(firm, row) == (None, None)
    revision = finished(firm, supersedes=row["id"])
    assert seal(firm.engineer, revision).ok
    assert standing(firm, row) == (revision["id"], None)


def test_a_key_covers_the_query_and_a_deletion_heeds_if_match(firm):
    key = {"Idempotency-Key": "covers-the-query"}
    job = firm.viewer.ended(firm.submitter.post("/v1/jobs", json=SLOW_WIND, headers=key).json())
    assert firm.submitter.post("/v1/jobs", json=SLOW_WIND, headers=key).json()["id"] == job["id"]
    assert (
        firm.submitter.post("/v1/jobs", json=SLOW_WIND, headers=key, params={"supersedes": job["id"]}).status_code
        == 422
    )
    sent = [
        firm.submitter.post("/v1/batches", json={"jobs": [{}]}, headers=key, params={"name": name}) for name in "aab"
    ]
    assert [response.status_code for response in sent] == [202, 202, 422]
    for own in (job["links"]["self"], sent[0].json()["links"]["self"]):
        firm.viewer.ended(firm.viewer.get(own).json())
        for tag, status in (('"another"', 412), (firm.viewer.get(own).headers["ETag"], 204)):
            assert firm.submitter.call("DELETE", own, headers={"If-Match": tag}).status_code == status
    conditional = {"headers": {"If-Match": '"another"'}, "json": {"is_disabled": True}}
    assert firm.administrator.call("PATCH", "/v1/people/viewer", **conditional).status_code == 412


def test_a_batch_is_sealed_whole_or_not_at_all_and_can_be_resumed(firm):
    batch = firm.viewer.ended(firm.submitter.submit_batch({"jobs": [SLOW_WIND] * 3 + [{}]}))
    own = batch["links"]["self"]
    first, *rest = documents = firm.engineer.get(f"{own}/review").json()["documents"]

    def seal_these(path, some):
        return firm.engineer.post(path, json=UNDERTAKING | {"documents": some})

    refusal = seal_these(f"{own}/seal", [*rest, first | {"sha256": "0" * 64}]).json()
    assert [fault["pointer"] for fault in refusal["errors"]] == ["/documents/2"]
    assert firm.viewer.get(own).json()["sealed"] == 0
    assert seal_these("/v1/seals", [first]).json() == {"sealed": [first["job_id"]], "already_sealed": []}
    resumed = seal_these(f"{own}/seal", documents).json()
    assert resumed == {"sealed": [each["job_id"] for each in rest], "already_sealed": [first["job_id"]]}

    assert [firm.viewer.get(own).json()[key] for key in ("sealed", "expires_at")] == [3, None]
    assert kind(firm.administrator.call("DELETE", own)) == (409, "sealed")
    archive = zipfile.ZipFile(io.BytesIO(firm.viewer.get(batch["links"]["reports"]).content))
    for name in archive.namelist()[:3]:
        assert verified(firm, archive.read(name))["sealed"]
        assert hashlib.sha256(archive.read(name)).hexdigest() in archive.read("manifest.csv").decode()


def test_a_token_seals_only_for_the_engineer_who_registered_it(firm):
    person = {"username": "second", "name": "Second Example", "role": "engineer", "password": PASSWORD}
    firm.administrator.post("/v1/people", json=person)
    second, token, job = firm.signed_in("second"), firm.authority.engineer("Second Example"), finished(firm)
    assert second.put("/v1/engineers/engineer/licences", json={"licences": []}).status_code == 403
    firm.administrator.put("/v1/engineers/second/licences", json={"licences": [LICENCE | {"number": "PE 2"}]})
    assert second.put("/v1/engineer/token", data=pem(firm.key)).status_code == 422
    assert second.put(
        "/v1/engineer/token", files={"file": ("a.pem", pem(token))}, data={"new_passphrase": PASSPHRASE}
    ).ok
    stamped = firm.viewer.report(job)

    def hand_in(pdf):
        sent = {"files": {"file": ("signed.pdf", pdf)}, "data": {"acknowledged": "unlikely_value"}}
        return second.post(f"/v1/jobs/{job['id']}/signed-report", **sent)

    signed, strangers = (sign_with_token(stamped, key) for key in (token, firm.authority.engineer("Second Example")))
    assert [verified(firm, pdf)["valid"] for pdf in (strangers, signed)] == [False, False]
    for wrong in (strangers, sign_with_token(stamped, firm.key), signed + b"%", stamped):
        assert hand_in(wrong).status_code == 422
    assert hand_in(signed).json()["seal"]["signed_with"] == "token"
    assert firm.engineer.post(f"/v1/jobs/{job['id']}/withdrawal", json={"reason": "Not mine"}).status_code == 403
    assert second.call("DELETE", "/v1/engineers/second/token", json={"present_passphrase": PASSPHRASE}).ok
    assert verified(firm, firm.viewer.report(job))["sealed"]

    job = finished(firm)
    assert kind(seal(second, job)) == (409, "no-key")
    assert second.post("/v1/engineer/trial-key", json={"passphrase": PASSPHRASE}).json()["key"]["is_self_signed"]
    assert seal(second, job).json()["seal"]["is_self_signed"]
    assert "trial seal with" in pdfs.pages(firm.viewer.report(job))[0].lower()


def test_the_command_verifies_old_reports_after_the_key_is_rotated(firm, tmp_path):
    def verify(pdf, *flags):
        (tmp_path / "report.pdf").write_bytes(pdf)
        return gustline("verify", tmp_path / "report.pdf", *flags)

    old, here = firm.viewer.report(finished(firm)), ("--data-dir", firm.data_dir)
    (tmp_path / "old.pem").write_bytes(firm.get("/v1/stamp-certificate.pem").content)
    assert gustline("rotate-stamp-key", *here).returncode == 0
    new = firm.viewer.report(finished(firm))
    assert len({verified(firm, pdf)["signers"][0]["certificate"]["fingerprint"] for pdf in (old, new)}) == 2
    run = verify(old, "--recalculate", *here)
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "VALID, not sealed.")
    assert "no differences" in run.stdout
    assert json.loads(verify(new, "--json", "--url", firm.url).stdout)["valid"]
    assert [verify(pdf, "--trust", tmp_path / "old.pem").returncode for pdf in (old, new)] == [0, 1]


def test_no_key_can_seal_and_no_secret_is_kept(firm):
    job = finished(firm)
    key = firm.administrator.post("/v1/keys", json={"name": "Example", "role": "engineer"}).json()
    for other in (Client(firm.port, key["token"]), firm.administrator, firm.submitter):
        assert kind(seal(other, job)) == (403, "forbidden")
    assert seal(firm.engineer, job).ok
    # The append-only file has every command that Redis was ever sent to write, the queue's too.
    written = b"".join(path.read_bytes() for path in firm.data_dir.parent.rglob("*") if path.is_file())
    assert job["id"].encode() in written
    number = firm.key.private_key.private_numbers().private_value.to_bytes(32)
    for secret in (PASSPHRASE.encode(), PASSWORD.encode(), b"a wrong guess", number, firm.key.pem.splitlines()[2]):
        assert secret not in written
