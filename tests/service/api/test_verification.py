"""Timestamps, revocation, later marks and what is on record, through a real service."""

import base64
import re
import time
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from asn1crypto.crl import CertificateList
from click.testing import CliRunner
from PIL import Image
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko.sign.validation.dss import DocumentSecurityStore

from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.keys import StampKey
from gustline.backend.signing.long_term import LongTerm
from gustline.backend.signing.signer import Signer
from gustline.backend.store.installation import Installation
from gustline.core.json_text import canonical_json
from gustline.engine.dispatch import answer
from report_templates.letterhead import Letterhead
from service.cli.verifying import verify
from tests.gustline.backend.signing.authority import (
    Authority,
    days,
    pem,
    rsa_key,
    set_clock,
    sign_with_token,
    timestamp_server,
)
from tests.gustline.backend.signing.reports import FACE, REQUEST, STAMP_KEY, sealer
from tests.support.firm import Firm, kind, register_token, seal, upload_key
from tests.support.revoking import revoking_authority
from tests.support.stack import gustline, serving
from worker.report import stamped_report


@pytest.fixture(scope="module")
def firm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("firm")
    with revoking_authority() as authority, timestamp_server(authority) as url:
        (folder / "authorities.pem").write_text(authority.pem)
        env = {"GUSTLINE_TIMESTAMP_URL": url, "GUSTLINE_AUTHORITIES_FILE": str(folder / "authorities.pem")}
        with serving(folder / "data", env=env | {"GUSTLINE_REVOCATION_CHECK": "required"}) as service:
            yield Firm(service, service, authority)


@pytest.fixture(scope="module")
def engineer(firm):
    return firm.engineer()


@pytest.fixture(scope="module")
def sealed(firm, engineer):
    job = firm.job()
    assert seal(engineer, job).ok
    return engineer.report(job)


def hand_in(engineer, job, pdf):
    return engineer.post(f"/v1/jobs/{job['id']}/signed-report", data=pdf)


def marked(pdf, box, subtype="/Stamp", page=0):
    """With a white patch over the box."""
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    face = generic.StreamObject(stream_data=b"1 g 0 0 1 1 re f")
    face["/Subtype"] = generic.pdf_name("/Form")
    face["/BBox"] = generic.ArrayObject(map(generic.NumberObject, (0, 0, 1, 1)))
    mark = generic.DictionaryObject()
    mark["/Subtype"] = generic.pdf_name(subtype)
    mark["/Rect"] = generic.ArrayObject(map(generic.NumberObject, box))
    mark["/AP"] = generic.DictionaryObject({generic.pdf_name("/N"): writer.add_object(face)})
    writer.register_annotation(writer.find_page_for_modification(page)[0], writer.add_object(mark))
    writer.write(output := BytesIO())
    return output.getvalue()


def countersigned(pdf, box=None):
    spec = fields.SigFieldSpec("Reviewer", box=box)
    return sign_with_token(pdf, Authority().engineer("Example Reviewer"), field="Reviewer", new_field_spec=spec)


@pytest.mark.parametrize("source", ["crl", "ocsp"])
def test_revocation_data_is_embedded_and_a_revoked_certificate_cannot_seal(firm, source):
    engineer = firm.engineer(has_key=False)
    key = firm.authority.revocable(source, engineer.name)
    assert upload_key(engineer, key).ok
    job = firm.job()
    assert seal(engineer, job).ok
    pdf = engineer.report(job)
    reader = PdfFileReader(BytesIO(pdf))
    assert len(reader.root["/DSS"][{"crl": "/CRLs", "ocsp": "/OCSPs"}[source]]) == 1
    assert [each.sig_object_type for each in reader.embedded_signatures] == ["/Sig", "/Sig", "/DocTimeStamp"]

    job = firm.job()
    firm.authority.revoke(key, days(-1))
    assert "revoked" in seal(engineer, job).json()["detail"]
    signed = sign_with_token(engineer.report(job), key)
    assert "revoked" in hand_in(engineer, job, signed).json()["detail"]

    firm.authority.calls.clear()
    found = firm.verdict(pdf)
    assert (found["sealed"], found["signers"][1]["revocation"], firm.authority.calls) == (True, "good", [])
    DocumentSecurityStore.add_dss(file := BytesIO(signed), None, crls=[CertificateList.load(firm.authority.crl())])
    assert "The seal's certificate had been revoked at the time of sealing." in firm.verdict(file.getvalue())["faults"]


@pytest.mark.parametrize("source", ["crl", "ocsp"])
def test_a_revocation_by_a_clock_that_is_ahead_counts(firm, source):
    key = firm.authority.revocable(source)
    firm.authority.revoke(key, datetime.now(UTC) + timedelta(seconds=90))
    with pytest.raises(Refusal, match="has revoked it"):
        LongTerm(key.certificate_pem.decode(), [firm.authority.pem])


def test_no_seal_is_made_while_the_authority_gives_no_answer(firm, monkeypatch):
    engineer = firm.engineer(has_key=False)
    key = firm.authority.revocable("crl", engineer.name)
    assert upload_key(engineer, key).ok
    job = firm.job()
    with monkeypatch.context() as patch:
        patch.setattr(firm.authority, "crl", lambda: b"Down for maintenance")
        refused = [seal(engineer, job), hand_in(engineer, job, sign_with_token(engineer.report(job), key))]
    assert [kind(response) for response in refused] == ["revocation-unknown"] * 2
    assert seal(engineer, job).ok


def test_a_timestamped_seal_outlives_its_certificate(firm):
    engineer = firm.engineer(has_key=False)
    job = firm.job()
    end = datetime.now(UTC) + timedelta(seconds=6)
    assert upload_key(engineer, firm.authority.revocable("crl", engineer.name, end=end)).ok
    assert seal(engineer, job).ok
    time.sleep(max(0, (end - datetime.now(UTC)).total_seconds() + 1))
    found = firm.verdict(engineer.report(job))
    assert (found["sealed"], found["signers"][1]["revocation"]) == (True, "good")


def test_a_token_seal_is_timestamped_here_and_nothing_unchecked_is_believed(firm, monkeypatch):
    engineer = firm.engineer(has_key=False)
    # It bears the listed authority's name, and points to its server.
    impostor = Authority()
    key = impostor.engineer(engineer.name, pointer=firm.authority.pointer("crl"))
    assert register_token(engineer, key).ok
    job = firm.job()
    stamped = engineer.report(job)
    firm.authority.calls.clear()

    colleague = Signer(firm.authority.engineer(key=rsa_key()))
    for timestamper in (DummyTimeStamper(colleague.signing_cert, colleague.signing_key), impostor.timestamper()):
        signed = sign_with_token(stamped, key, timestamper=timestamper)
        signer = firm.verdict(signed)["signers"][1]
        assert (signer["timestamped_at"], signer["confirmed_issuer"]) == (None, None)
        assert signer["unconfirmed_timestamp_at"]

    early = [sign_with_token(stamped, key, timestamper=impostor.timestamper(days(-20)))]
    set_clock(monkeypatch, days(-20))
    early.append(sign_with_token(stamped, key))
    for pdf in early:
        assert "dated before" in hand_in(engineer, job, pdf).json()["detail"]

    assert hand_in(engineer, job, signed).ok
    assert engineer.report(job).startswith(signed)
    found = firm.verdict(engineer.report(job))
    assert found["sealed"]
    assert found["signers"][1]["timestamped_at"]
    assert firm.authority.calls == []


def test_only_staff_are_told_the_username(firm, engineer, sealed):
    assert engineer.username not in str(firm.verdict(sealed))
    assert engineer.post("/v1/verifications", data=sealed).json()["job"]["seal"]["username"] == engineer.username


def test_a_seal_whose_job_is_deleted_is_not_on_record(firm, engineer):
    job = firm.job()
    signed = sign_with_token(engineer.report(job), engineer.key)
    assert engineer.call("DELETE", job["links"]["self"]).ok
    assert firm.verdict(signed)["faults"] == ["This seal is not on record. The engineer must upload the signed report."]


def test_a_later_signature_or_mark_has_its_own_verdict(firm, sealed):
    def verdict(pdf):
        found = firm.verdict(pdf)
        assert found["sealed_part"]["length"] == len(sealed)
        return [key for key in ("valid", "sealed", "added_to", "changed") if found[key]]

    assert verdict(countersigned(sealed)) == ["added_to"]
    for page, pdf in enumerate([countersigned(sealed, (2, 300, 34, 400)), marked(sealed, (2, 9, 30, 99), page=1)], 1):
        assert verdict(pdf) == ["added_to", "changed"]
        assert firm.verdict(pdf)["faults"][1].startswith(f"Page {page} was changed")
    for pdf in (
        marked(sealed, (100, 300, 500, 600)),
        marked(sealed, (500, 600, 2, 300), page=1),
        marked(sealed, (2, 9, 30, 99), "/Redact"),
        marked(countersigned(sealed), (400, 60, 500, 120)),
        countersigned(sealed, (100, 300, 500, 600)),
        countersigned(sealed) + b"%",
    ):
        assert verdict(pdf) == ["changed"]


def test_the_sealed_bytes_are_given_back(firm, sealed, tmp_path):
    added = countersigned(sealed)
    assert firm.service.post("/v1/verifications/sealed-report", data=added).content == sealed
    assert kind(firm.service.post("/v1/verifications/sealed-report", data=b"not a PDF")) == "not-sealed"

    page = firm.service.post("/verify", files={"file": ("added.pdf", added)}).text
    assert "Valid as sealed, then added to" in page
    assert base64.b64decode(re.search(r'application/pdf;base64,([^"]+)', page)[1]) == sealed

    (tmp_path / "added.pdf").write_bytes(added)
    run = gustline("verify", tmp_path / "added.pdf", "--url", firm.service.url, "--save-sealed", tmp_path / "out.pdf")
    assert (run.returncode, run.stdout.splitlines()[0]) == (1, "VALID AS SEALED, THEN ADDED TO.")
    assert "names an issuer that is not confirmed" in run.stdout.partition("Example Reviewer")[2]
    assert (tmp_path / "out.pdf").read_bytes() == sealed


def test_no_certificate_is_trusted_in_both_roles(firm, engineer, sealed, tmp_path):
    stamp_key = StampKey.parse(Installation(firm.redis).stamp_key())
    stamp = tmp_path / "stamp.pem"
    stamp.write_text(pem(stamp_key))
    own = tmp_path / "engineer.pem"
    own.write_text(pem(engineer.key))

    def status(pdf, *flags):
        (tmp_path / "report.pdf").write_bytes(pdf)
        return CliRunner().invoke(verify, [str(tmp_path / "report.pdf"), *map(str, flags)]).exit_code

    assert status(sealed, "--trust", stamp, "--trust", own) == 0
    assert status(sealed, "--trust-stamp", stamp, "--trust-engineer", own) == 0
    assert status(sealed, "--trust-stamp", own, "--trust-engineer", stamp) == 1
    assert status(sealed, "--trust-stamp", stamp, "--trust-engineer", stamp) == 2
    forgeries = (
        stamped_with(engineer.key),
        sign_with_token(stamped_with(stamp_key), stamp_key),
        sign_with_token(stamped_with(engineer.key), engineer.key),
        sign_with_token(stamped_with(engineer.key), stamp_key),
    )
    assert [status(pdf, "--trust", stamp, "--trust", own) for pdf in forgeries] == [1, 1, 1, 1]


def stamped_with(key):
    return stamped_report("invented", canonical_json(REQUEST), answer(REQUEST), Letterhead("Example"), key.pem)


def test_a_logo_and_a_scanned_seal_are_not_interpolated():
    Image.new("RGB", (41, 41), "navy").save(file := BytesIO(), "PNG")
    image = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    letterhead = Letterhead("Example", logo=image)
    stamped = stamped_report("invented", canonical_json(REQUEST), answer(REQUEST), letterhead, STAMP_KEY.pem)
    reader = PdfFileReader(BytesIO(sealer(face=FACE._replace(image=image)).seal(stamped)))
    objects = []
    for revision in range(reader.xrefs.total_revisions):
        objects += [reference.get_object() for reference in reader.xrefs.explicit_refs_in_revision(revision)]
    images = [each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/Image"]
    assert [each["/Width"] for each in images].count(41) == 2
    assert not any(each.get("/Interpolate") for each in images)


def test_a_retired_stamp_key_vouches_only_for_reports_on_record(firm, sealed):
    invented = stamped_with(StampKey.parse(Installation(firm.redis).stamp_key()))
    assert firm.verdict(invented)["valid"]
    assert gustline("rotate-stamp-key", "--data-dir", firm.service.data_dir).returncode == 0
    assert "retired" in firm.verdict(invented)["faults"][0]
    assert firm.verdict(sealed)["sealed"]
