"""Verifying a report: what the file shows, held against what the installation has on record."""

import hashlib
import json
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from gustline.backend.archive import Archive
from gustline.backend.settings import SettingError, Settings, variable
from gustline.backend.signing.certificates import facts
from gustline.backend.signing.keys import split_pem
from gustline.backend.signing.verify import ADDED_TO, Inspection, Signature, inspect
from gustline.backend.store.connection import Client
from gustline.backend.store.engineers import Engineers
from gustline.backend.store.installation import Installation
from gustline.backend.store.people import People
from gustline.backend.store.records import Job
from gustline.backend.store.store import JobStore
from gustline.engine.differences import recalculated

MAX_PDF_BYTES = 32 * 2**20
_SHOWN_OF_A_SIGNATURE = (
    "role",
    "certificate",
    "signed_at",
    "timestamped_at",
    "unconfirmed_timestamp_at",
    "intact",
    "chains_to_authority",
    "confirmed_issuer",
    "revocation",
)


class Trust(NamedTuple):
    """The certificates and records that a report is verified against."""

    stamps: Sequence[str]  # certificates, present and past
    engineers: dict[str, str]  # a certificate's fingerprint → its engineer's name
    authorities: Sequence[str]
    find_job: Callable[[str], Job | None]
    retired_stamps: Collection[str] = ()  # fingerprints
    has_records: bool = False  # a sealed job is never deleted, so a seal whose job is missing was never recorded
    find_report: Callable[[str], bytes | None] = lambda _job_id: None


def authorities(settings: Settings) -> list[str]:
    """The PEM certificates of the authorities that the settings name."""
    if settings.seal_policy == "authority" and not settings.authorities_file:
        raise SettingError(f"{variable('seal_policy')}=authority needs {variable('authorities_file')}.")
    try:
        return split_pem(settings.authorities_file.read_bytes()) if settings.authorities_file else []
    except (OSError, ValueError) as error:
        raise SettingError(f"{variable('authorities_file')} must be a file of PEM certificates: {error}") from None


def stored_trust(client: Client, roots: Sequence[str], archive: Archive | None = None) -> Trust:
    """Trusts the store's stamp certificates, and those of its engineers who are not disabled."""
    names = {
        person.username: person.name
        for person in People(client).all()
        if person.role == "engineer" and not person.is_disabled
    }
    registered = {}
    for engineer in Engineers(client).all():
        if engineer.username in names:
            for pem in engineer.certificates:
                registered[facts(pem)["fingerprint"]] = names[engineer.username]
    installation = Installation(client)
    stamps = installation.certificates()
    retired = {facts(pem)["fingerprint"] for pem in stamps}
    if present := installation.stamp_certificate():
        retired.discard(facts(present.decode())["fingerprint"])
    jobs = JobStore(client, archive)
    return Trust(
        retired_stamps=retired,
        stamps=stamps,
        engineers=registered,
        authorities=roots,
        find_job=jobs.get,
        find_report=lambda job_id: jobs.part(job_id, "report"),
        has_records=True,
    )


def verify(pdf: bytes, trust: Trust, *, recalculate: bool = False, is_stranger: bool = True) -> dict[str, Any]:
    """The verdict on a report. It holds no project data but what the file itself has, so a stranger may ask."""
    inspection = inspect(pdf, trust.stamps, trust.authorities)
    faults = list(inspection.faults)
    if inspection.stamp_is_ours and not inspection.job_id:
        faults.append("The stamp names no job.")
    job_id = inspection.job_id if inspection.stamp_is_ours else None
    job = trust.find_job(job_id) if job_id else None
    if job and inspection.stamped_sha256 != _unsealed_sha256(job):
        # An attempt that was overtaken by another is never stored, so this should not exist.
        faults.append("It is not the report on record for its job.")
        job = None

    signers = [_signer(signature, inspection, job, trust) for signature in inspection.signatures]
    seals = [signer for signer in signers if signer["role"] == "seal"]
    if job_id and not job and signers[0]["certificate"]["fingerprint"] in trust.retired_stamps:
        faults.append("The stamp's key is retired, and vouches only for reports on record. This one is not.")
        signers[0]["trusted"] = False
    if seals and not _is_recorded(seals[0]["certificate"]["fingerprint"], job):
        faults += _faults_of_unrecorded(seals[0], inspection, trust)
    elif job and _is_another_signature(pdf, inspection, job, trust):
        faults.append("This is not the seal on record for its job, though the same key made it.")
    if job and job.withdrawal:
        faults.append(f"The seal was withdrawn on {job.withdrawal['at'][:10]}.")

    recalculation = None
    if recalculate and inspection.request and inspection.result:
        recalculation = recalculated(json.loads(inspection.request), json.loads(inspection.result))
    is_added_to = faults == [ADDED_TO]
    for page in inspection.marked_pages:
        faults.append(f"Page {page} was changed: it shows a mark in its margin that is not the engineer's.")
    sealed_part = None
    as_sealed = pdf[: inspection.sealed_length]
    # Handing a file back as the sealed one vouches for it, so it must verify by itself.
    if as_sealed != pdf and verify(as_sealed, trust)["sealed"]:
        sealed_part = {"length": len(as_sealed), "sha256": hashlib.sha256(as_sealed).hexdigest()}
    return {
        "valid": not faults,
        "added_to": is_added_to,
        "sealed_part": sealed_part,
        "sealed": bool(seals) and not faults,
        "changed": inspection.is_changed or bool(inspection.marked_pages),
        "superseded": bool(job and job.superseded_by),
        "withdrawn": bool(job and job.withdrawal),
        "faults": faults,
        "signers": signers,
        "job": public_record(job_id, job, is_stranger=is_stranger) if job_id else None,
        "recalculation": recalculation,
    }


def _is_another_signature(pdf: bytes, inspection: Inspection, job: Job, trust: Trust) -> bool:
    """The recorded report may go on after its seal, with revocation data and a timestamp."""
    # The stored file is read only if its hash cannot tell, so a true copy verifies with the archive away.
    is_true_copy = hashlib.sha256(pdf[: inspection.sealed_length]).hexdigest() == job.report_sha256
    if is_true_copy or not inspection.sealed_sha256:
        return False
    recorded = trust.find_report(job.id)
    if recorded is None:
        return False
    return hashlib.sha256(recorded[: inspection.signed_length]).hexdigest() != inspection.sealed_sha256


def _faults_of_unrecorded(seal: dict[str, Any], inspection: Inspection, trust: Trust) -> list[str]:
    faults = []
    if not seal["trusted"]:
        faults.append("The seal's certificate is not that of a registered engineer.")
    elif trust.has_records and inspection.stamp_is_ours:
        faults.append("This seal is not on record. The engineer must upload the signed report.")
    if inspection.is_seal_backdated:
        faults.append("The seal is dated before the report was stamped.")
    return faults


def sealed_part(pdf: bytes, found: Mapping[str, Any]) -> bytes | None:
    """The file as it was sealed, without what was appended. None if the verdict `found` on it names no such part."""
    if found.get("sealed_part"):
        return pdf[: found["sealed_part"]["length"]]
    return pdf if found["sealed"] else None


def _unsealed_sha256(job: Job) -> str | None:
    return job.seal["reviewed_sha256"] if job.seal else job.report_sha256


def public_record(job_id: str, job: Job | None, *, is_stranger: bool = True) -> dict[str, Any]:
    """What a stranger may know of a job. The warnings that its engineer acknowledged are left out."""
    seal = {**job.seal, "acknowledged": []} if job and job.seal else None
    if seal and is_stranger:
        seal["username"] = ""  # It is half of what signs the engineer in.
    return {
        "id": job_id,
        "on_record": job is not None,
        "seal": seal,
        "superseded_by": job.superseded_by if job else None,
        "revision_in_preparation": job.revision_in_preparation if job else None,
        "withdrawn_at": job.withdrawal["at"] if job and job.withdrawal else None,
    }


def _is_recorded(fingerprint: str, job: Job | None) -> bool:
    return bool(job and job.seal and job.seal["certificate"] == fingerprint)


def _signer(signature: Signature, inspection: Inspection, job: Job | None, trust: Trust) -> dict[str, Any]:
    role = signature["role"]
    name = signature["certificate"]["name"]
    fingerprint = signature["certificate"]["fingerprint"]
    if role == "stamp":
        is_trusted = inspection.stamp_is_ours
    elif role == "timestamp":
        is_trusted = signature["timestamped_at"] is not None
    elif role == "seal" and job and job.seal and _is_recorded(fingerprint, job):
        # A recorded seal stays good after its engineer has changed keys, or left.
        name = job.seal["name"]
        is_trusted = True
    elif role == "seal" and fingerprint in trust.engineers:
        name = trust.engineers[fingerprint]
        is_trusted = True
    else:
        is_trusted = False
    shown = {key: value for key, value in signature.items() if key in _SHOWN_OF_A_SIGNATURE}
    return shown | {"name": name, "trusted": is_trusted}
