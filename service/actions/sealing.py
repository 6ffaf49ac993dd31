"""Sealing reports, and withdrawing seals. A passphrase and its open key are in memory only for one request."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any, Literal, NamedTuple

from gustline.backend.signing.certificates import CertificateFacts, facts
from gustline.backend.signing.seal import Sealer, check_signed_copy, finish_signed_copy
from gustline.backend.store.connection import now
from gustline.backend.store.engineers import Engineer
from gustline.backend.store.licences import Licence, has_expired
from gustline.backend.store.records import Batch, Job, SealRecord
from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import US
from gustline.schema.fields import Many, Part, Section, Text, load
from report_templates.seal import SealFace, seal_appearance
from service.actions.passphrases import open_key
from service.actions.seal_policy import check_may_seal, needs_revocation_answer
from service.auth.access import caller, may_act_for, signed_in_person
from service.core.accounts import Secret
from service.core.context import context
from service.core.problems import Problem

MOST_AT_ONCE = 1000


class _Undertaking(Section):
    jurisdiction = Text("Jurisdiction", "Of the licence to seal under. Needed if you have several.", max_length=40)
    acknowledged = Many("Warnings acknowledged", Text("Code", max_length=60), 200, "The code of each kind of warning.")


class Reviewed(Section):
    job_id = Text("Job", max_length=64, required=True)
    sha256 = Text("SHA-256", "Of the report that you reviewed.", max_length=64, required=True)


class SealOne(_Undertaking):
    sha256 = Text("SHA-256", "Of the report that you reviewed.", max_length=64, required=True)
    passphrase = Secret("Passphrase", required=True)


class SealMany(_Undertaking):
    documents = Many("Documents", Part(Reviewed), MOST_AT_ONCE, fewest=1, required=True)
    passphrase = Secret("Passphrase", required=True)


class Withdrawal(Section):
    reason = Text("Reason", max_length=500, required=True)


class Sealed(NamedTuple):
    sealed: list[str]
    already_sealed: list[str]


class Objection(NamedTuple):
    kind: str  # of the problem that it is reported as
    detail: str


class _Credential(NamedTuple):
    """The certificate that seals, and what a seal records of how far it can be trusted."""

    certificate: CertificateFacts
    is_certified: bool
    recovered_at: str | None


def why_not_sealable(job: Job) -> Objection | None:
    if job.seal:
        return Objection("already-sealed", f"{job.seal['name']} has sealed it already. A revision is a new job.")
    if job.superseded_by:
        return Objection("superseded", f"It is superseded by job {job.superseded_by}.")
    if not job.report_sha256:
        return Objection("no-report", f"It has no report: it is {job.status}.")
    return None


def may_withdraw(job: Job) -> bool:
    return bool(job.seal and not job.withdrawal and may_act_for(job.seal["username"]))


def cautions(job: Job) -> list[dict[str, str]]:
    """The warnings and overrides on page one of the job's report, each with a code and a message."""
    stored = context().jobs.part(job.id, "result")
    if not stored:
        return []
    result = json.loads(stored)
    found = [{"code": warning["code"], "message": warning["message"]} for warning in result["warnings"]]
    for override in result["overrides"]:
        message = f"{override['symbol']} is overridden to {override['value']:g}: {override['reason']}"
        found.append({"code": "override", "message": message})
    return found


def _caution_codes(job: Job) -> list[str]:
    return sorted({caution["code"] for caution in cautions(job)})


def review(jobs: Sequence[Job]) -> dict[str, Any]:
    """The hashes that an engineer must name, and the warnings to acknowledge, to seal the jobs that can be sealed."""
    sealable = [job for job in jobs if not why_not_sealable(job)][:MOST_AT_ONCE]
    warnings = {}
    for job in sealable:
        for caution in cautions(job):
            warnings[caution["code"], caution["message"]] = caution
    return {
        "documents": [{"job_id": job.id, "sha256": job.report_sha256} for job in sealable],
        "warnings": list(warnings.values()),
        "codes": sorted({code for code, _ in warnings}),
    }


def seal_one(job: Job, document: Any) -> None:
    given = load(SealOne(), document, US)
    _require_sealable(job, given["sha256"], given)
    _seal([job], given)


def seal_many(document: Any, batch: Batch | None = None) -> Sealed:
    """Seals every report named, or none if any is refused. If it is interrupted, the same call seals the rest."""
    given = load(SealMany(), document, US)
    jobs = context().jobs.get_many(reviewed["job_id"] for reviewed in given["documents"])
    to_seal: dict[str, Job] = {}
    already_sealed: list[str] = []
    faults: list[Fault] = []
    for index, job in enumerate(jobs):
        pointer = f"/documents/{index}"
        sha256 = given["documents"][index]["sha256"].lower()
        if job is None or (batch and job.batch != batch.id):
            faults.append(Fault(pointer, "There is no such job in this batch." if batch else "There is no such job."))
        elif _is_sealed_by_caller(job, sha256):
            already_sealed.append(job.id)
        elif objection := _objection(job, sha256, given):
            faults.append(Fault(pointer, f"Job {job.id}: {objection.detail}"))
        else:
            to_seal[job.id] = job
    if faults:
        detail = f"Nothing was sealed, because {len(faults)} of the reports cannot be. {faults[0].detail}"
        raise Problem(409, "not-sealable", detail, errors=faults)
    _seal(list(to_seal.values()), given)
    return Sealed(list(to_seal), already_sealed)


def _is_sealed_by_caller(job: Job, reviewed_sha256: str) -> bool:
    if not job.seal or job.withdrawal:
        return False
    return job.seal["username"] == signed_in_person().username and job.seal["reviewed_sha256"] == reviewed_sha256


def accept_signed_copy(job: Job, pdf: bytes, document: Any) -> None:
    """Records as the job's sealed report a copy that the engineer has signed with a token of their own."""
    given = load(_Undertaking(), document, US)
    service = context()
    _require_sealable(job, job.report_sha256 or "", given)
    engineer = service.engineers.get(signed_in_person().username)
    licence = _licence(engineer, given)
    stamped = service.jobs.part(job.id, "report") or b""
    if not engineer.certificates:
        raise Problem(409, "no-key", "Register your token's certificate first.")
    signature = check_signed_copy(stamped, pdf, engineer.certificates)
    fingerprint = signature["certificate"]["fingerprint"]
    registered = [pem for pem in engineer.certificates if facts(pem)["fingerprint"] == fingerprint]
    credential = _credential(engineer, registered[-1])
    sealed = finish_signed_copy(
        pdf, registered[-1], service.authorities, service.settings.timestamp_url, needs_answer=needs_revocation_answer()
    )
    _record(job, stamped, sealed, licence, credential, signed_with="token")


def withdraw(job: Job, document: Any) -> None:
    """Withdraws a seal. An administrator can too, for an engineer who has left."""
    reason = load(Withdrawal(), document, US)["reason"]
    if job.seal and not may_act_for(job.seal["username"]):
        raise Problem(403, "forbidden", "Only the engineer who sealed it, or an administrator, can withdraw a seal.")
    if not context().seals.withdraw(job, caller().id, reason):
        raise Problem(409, "not-sealed", "It has no seal, or its seal has been withdrawn already.")


def _require_sealable(job: Job, sha256: str, given: Mapping[str, Any]) -> None:
    if objection := _objection(job, sha256, given):
        raise Problem(409, objection.kind, objection.detail)


def _objection(job: Job, sha256: str, given: Mapping[str, Any]) -> Objection | None:
    if objection := why_not_sealable(job):
        return objection
    if sha256.lower() != job.report_sha256:
        return Objection("document-changed", "The hash is not that of the stored report. Review the stored one.")
    missing = [code for code in _caution_codes(job) if code not in given.get("acknowledged", [])]
    if missing:
        return Objection("not-acknowledged", f"Read its warnings, and acknowledge these: {', '.join(missing)}.")
    return None


def _licence(engineer: Engineer, given: Mapping[str, Any]) -> Licence:
    """The licence to seal under: the one that is named, or else the engineer's only one."""
    if not engineer.licences:
        raise Problem(409, "no-licence", "You have no licence on record. Add one first.")
    named = given.get("jurisdiction", "").casefold()
    matches = [licence for licence in engineer.licences if not named or licence["jurisdiction"].casefold() == named]
    if len(matches) != 1:
        held = ", ".join(licence["jurisdiction"] for licence in engineer.licences)
        raise InvalidRequest(Fault("/jurisdiction", f"Give one in which you are licensed: {held}."))
    licence = matches[0]
    if has_expired(licence):
        raise Problem(409, "licence-expired", f"Your {licence['jurisdiction']} licence expired {licence['expires']}.")
    return licence


def _credential(engineer: Engineer, chain_pem: str) -> _Credential:
    """Raises a Problem if the seal policy does not allow this certificate."""
    return _Credential(facts(chain_pem), check_may_seal(signed_in_person(), chain_pem), engineer.recovered_at)


def _seal(jobs: Sequence[Job], given: Mapping[str, Any]) -> None:
    service = context()
    person = signed_in_person()
    engineer = service.engineers.get(person.username)
    licence = _licence(engineer, given)
    if not engineer.locked_key:
        raise Problem(409, "no-key", "You have no sealing key. Upload one, or make a trial key.")
    key = open_key(engineer, given["passphrase"])
    credential = _credential(engineer, engineer.key_certificate)
    reason = f"Sealed under {licence['jurisdiction']} licence {licence['number']}"
    face = _appearance(person.name, licence, engineer.image, credential)
    sealer = Sealer(
        key,
        face,
        name=person.name,
        reason=reason,
        timestamp_url=service.settings.timestamp_url,
        authorities=service.authorities,
        needs_answer=needs_revocation_answer(),
    )
    for job in jobs:
        stamped = service.jobs.part(job.id, "report") or b""
        if hashlib.sha256(stamped).hexdigest() != job.report_sha256:
            raise _changed_meanwhile(job)
        _record(job, stamped, sealer.seal(stamped), licence, credential, signed_with="key")


def _appearance(name: str, licence: Licence, image: str, credential: _Credential) -> bytes:
    face = SealFace(
        name=name,
        jurisdiction=licence["jurisdiction"],
        licence_number=licence["number"],
        licence_expires=date.fromisoformat(licence["expires"]),
        wording=licence["wording"],
        image=image,
        is_trial=credential.certificate["is_self_signed"],
        is_unchecked=not credential.is_certified,
        time=datetime.now(UTC),
    )
    try:
        return seal_appearance(face)
    except ValueError as error:
        raise Problem(409, "seal-does-not-fit", f"{error} Change your name or this licence.") from None


def _changed_meanwhile(job: Job) -> Problem:
    return Problem(409, "document-changed", f"Job {job.id} was sealed, superseded, deleted or changed meanwhile.")


def _record(
    job: Job,
    stamped: bytes,
    sealed: bytes,
    licence: Licence,
    credential: _Credential,
    signed_with: Literal["key", "token"],
) -> None:
    person = signed_in_person()
    seal: SealRecord = {
        "username": person.username,
        "name": person.name,
        "jurisdiction": licence["jurisdiction"],
        "licence_number": licence["number"],
        "sealed_at": now(),
        "reviewed_sha256": job.report_sha256 or "",
        "acknowledged": _caution_codes(job),
        "certificate": credential.certificate["fingerprint"],
        "is_self_signed": credential.certificate["is_self_signed"],
        "signed_with": signed_with,
        "policy": context().settings.seal_policy,
        "is_certified": credential.is_certified,
        "recovered_at": credential.recovered_at,
    }
    if not context().seals.add(job, stamped, sealed, seal):
        raise _changed_meanwhile(job)
