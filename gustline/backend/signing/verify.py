"""What a file's signatures prove, and whether anything else was done to it."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from hashlib import sha256
from io import BytesIO
from itertools import islice
from typing import Any, Literal, NamedTuple, TypedDict

from pyhanko.pdf_utils.reader import PdfFileReader

from gustline.backend.signing import changes, cms, revocation
from gustline.backend.signing.budget import OverBudget, budget
from gustline.backend.signing.certificates import CertificateFacts, facts
from gustline.backend.signing.revisions import SignedRevision, signed_revisions
from gustline.backend.signing.stamp import JOB_ENTRY, SEAL_FIELD, STAMP_FIELD

MAX_BYTES = 50_000_000
ADDED_TO = "A signature or a mark was added after sealing. The seal does not cover it."

_END_OF_REVISION = re.compile(rb"%%EOF(\r\n|\r|\n)?")
_MAX_LATER_REVISIONS = 8

Role = Literal["stamp", "seal", "timestamp", "other"]


class Signature(TypedDict):
    field: str
    role: Role
    certificate: CertificateFacts
    signed_at: str | None  # by the signer's own clock
    timestamped_at: str | None  # by a timestamp authority under a listed one
    unconfirmed_timestamp_at: str | None  # by any other
    confirmed_issuer: str | None
    revocation: revocation.Status
    intact: bool
    was_current: bool
    chains_to_authority: bool


class Inspection(NamedTuple):
    signatures: list[Signature]
    faults: list[str]
    stamp_is_ours: bool = False
    is_changed: bool = False
    job_id: str | None = None  # only a claim unless the stamp is ours
    stamped_sha256: str | None = None
    sealed_sha256: str | None = None
    signed_length: int = 0  # of the bytes that `sealed_sha256` is the hash of
    request: bytes | None = None
    result: bytes | None = None
    is_seal_backdated: bool = False
    sealed_length: int | None = None  # of the sound sealed file, if this one goes on after it
    marked_pages: Sequence[int] = ()  # those whose margins show a later mark


class _Additions(NamedTuple):
    """What follows the sealed file."""

    change: str = ""  # anything besides signatures and marks that hide nothing
    marked_pages: Sequence[int] = ()


def inspect(pdf: bytes, stamp_certificates: Sequence[str], authorities: Sequence[str] = ()) -> Inspection:
    """Checks a file's stamp, seal and timestamps. It never raises because of the file, and fetches nothing."""
    if len(pdf) > MAX_BYTES:
        return Inspection([], ["The file is larger than any report."])
    ours = {facts(certificate)["fingerprint"] for certificate in stamp_certificates}
    try:
        with budget():
            return _inspect(pdf, ours, authorities)
    except OverBudget:
        return Inspection([], ["The file takes far longer to read than any report, so it was not checked."])
    except Exception:
        return Inspection([], ["The file cannot be read as a report."])


def describe(
    revision: SignedRevision,
    role: Role,
    authorities: Sequence[str] = (),
    later: Sequence[SignedRevision] = (),
    data: revocation.RevocationData | None = None,
) -> Signature:
    """What is known of a signature. A document timestamp among the `later` ones dates it too."""
    data = data or revocation.RevocationData([], [])
    dating = [revision]
    if role == "seal":
        dating += [other for other in later if other.is_timestamp]
    confirmed_times = []
    unconfirmed_times = []
    for dated in dating:
        if not dated.timestamped_at:
            continue
        if revision.intact and _has_trusted_timestamp(dated, authorities, data):
            confirmed_times.append(dated.timestamped_at)
        else:
            unconfirmed_times.append(dated.timestamped_at)
    timestamped_at = min(confirmed_times, default=None)
    moment = timestamped_at or revision.signed_at or datetime.now(UTC)
    chain = cms.signer_chain(revision.signed_data, authorities, moment) if revision.intact else []
    status = revocation.status(chain, data, moment)
    return Signature(
        field=revision.field,
        role=role,
        certificate=revision.facts,
        signed_at=_as_text(revision.signed_at),
        timestamped_at=_as_text(timestamped_at),
        unconfirmed_timestamp_at=None if timestamped_at else _as_text(min(unconfirmed_times, default=None)),
        confirmed_issuer=revision.facts["issuer"] if chain else None,
        revocation=status,
        intact=revision.intact,
        was_current=revision.was_current,
        chains_to_authority=bool(chain),
    )


def _as_text(time: datetime | None) -> str | None:
    return time.isoformat() if time else None


def _has_trusted_timestamp(
    revision: SignedRevision, authorities: Sequence[str], data: revocation.RevocationData
) -> bool:
    time = revision.timestamped_at
    if not time or not revision.intact:
        return False
    chain = cms.signer_chain(revision.tokens[0], authorities, time)
    return bool(chain) and cms.is_for_timestamps(chain[-1]) and revocation.status(chain, data, time) != "revoked"


def roles_of(revisions: Sequence[SignedRevision]) -> list[Role]:
    """What each signature is for. Only the first can be the stamp, and only one the seal."""
    roles: list[Role] = []
    for revision in revisions:
        # Damage can make a field's name unreadable; such a signature is never intact.
        if revision.is_timestamp:
            roles.append("timestamp")
        elif not roles and revision.field in (STAMP_FIELD, ""):
            roles.append("stamp")
        elif "seal" not in roles and revision.field in (SEAL_FIELD, ""):
            roles.append("seal")
        else:
            roles.append("other")
    return roles


def find_change(pdf: bytes, stamp: SignedRevision, seal: SignedRevision | None, rest: Sequence[SignedRevision]) -> str:
    """What was done after stamping besides sealing; empty if nothing. `rest` are the other signatures."""
    if seal is None:
        return "" if pdf == stamp.data else "something was added to the stamped report"
    try:
        changes.check_structure(stamp.reader, seal.reader, len(stamp.data), seal.data)
        changes.check_report_kept(stamp.reader, seal.reader, [])
        last_signed = seal
        final = seal.reader
        if pdf != seal.data:
            final = PdfFileReader(BytesIO(pdf))
            changes.check_structure(seal.reader, final, len(seal.data), pdf)
            timestamps = [revision for revision in rest if revision.is_timestamp and revision.intact]
            changes.check_report_kept(stamp.reader, final, [timestamp.byte_range for timestamp in timestamps])
            last_signed = max([seal, *timestamps], key=lambda revision: len(revision.data))
        changes.check_seal_kept(seal.reader, final)
        if pdf != last_signed.data:
            changes.check_structure(last_signed.reader, final, len(last_signed.data), pdf)
            changes.check_adds_validation_data(last_signed.reader, final)
    except changes.Changed as change:
        return str(change)
    except Exception:  # The parser has no one kind of error.
        return "what was added to it is not a well-formed signature"
    return ""


def _sealed_length(
    pdf: bytes, stamp: SignedRevision, seal: SignedRevision, rest: Sequence[SignedRevision]
) -> int | None:
    """How much of the file is the sealed report with its validation data and timestamps. None if it was never sound."""
    if not stamp.intact or not seal.intact or find_change(seal.data, stamp, seal, []):
        return None
    length = len(seal.data)
    for end in islice(_END_OF_REVISION.finditer(pdf, length), _MAX_LATER_REVISIONS):
        within = [revision for revision in rest if len(revision.data) <= end.end()]
        if find_change(pdf[: end.end()], stamp, seal, within):
            break
        length = end.end()
    return length


def _additions(pdf: bytes, stamp: SignedRevision, seal: SignedRevision, sealed_length: int) -> _Additions:
    try:
        final = PdfFileReader(BytesIO(pdf))
        changes.check_structure(seal.reader, final, len(seal.data), pdf)
        sealed = PdfFileReader(BytesIO(pdf[:sealed_length]))
        changes.check_seal_kept(seal.reader, final)
        changes.check_only_marks_added(stamp.reader, final)
        return _Additions(marked_pages=changes.pages_with_new_marks(stamp.reader, sealed, final))
    except changes.Changed as change:
        return _Additions(change=str(change))
    except Exception:  # The parser has no one kind of error.
        return _Additions(change="what was added to it is not a well-formed signature or mark")


def _revocation_data(pdf: bytes, authorities: Sequence[str]) -> revocation.RevocationData | None:
    if not authorities:
        return None
    try:
        return revocation.embedded_in(PdfFileReader(BytesIO(pdf)))
    except Exception:  # The damage is reported as a change.
        return None


def _inspect(pdf: bytes, ours: set[str], authorities: Sequence[str]) -> Inspection:
    revisions = list(signed_revisions(pdf))
    roles = roles_of(revisions)
    data = _revocation_data(pdf, authorities)
    signatures = []
    for index, revision in enumerate(revisions):
        signatures.append(describe(revision, roles[index], authorities, revisions[index + 1 :], data))
    if "stamp" not in roles:
        if STAMP_FIELD.encode() in pdf:
            return Inspection(signatures, ["The stamp is damaged or was removed."], is_changed=True)
        return Inspection(signatures, ["The file has no Gustline stamp."])
    stamp = revisions[0]
    seal = revisions[roles.index("seal")] if "seal" in roles else None

    faults = []
    is_our_certificate = stamp.facts["fingerprint"] in ours
    if not is_our_certificate:
        faults.append("The stamp was not made with this installation's key.")
    if not stamp.intact:
        faults.append("The stamp is broken: the file was changed after it was stamped.")
    if seal and not seal.intact:
        faults.append("The seal is broken: the file was changed after sealing, or the signature is too weak to trust.")
    if seal and seal.intact and not seal.was_current:
        faults.append("The seal's certificate was not valid at the time of sealing.")
    if any(revision.is_timestamp and not revision.intact for revision in revisions):
        faults.append("A timestamp is broken.")
    if seal and seal.certificate.public_key() == stamp.certificate.public_key():
        faults.append("The stamp and the seal were made with the same key.")
    if seal and signatures[roles.index("seal")]["revocation"] == "revoked":
        faults.append("The seal's certificate had been revoked at the time of sealing.")

    is_changed = not all(revision.intact for revision in revisions)
    change = "" if is_changed else find_change(pdf, stamp, seal, revisions[1:])
    sealed_length = None
    marked_pages: Sequence[int] = ()
    if seal and (is_changed or change):
        sealed_length = _sealed_length(pdf, stamp, seal, revisions[1:])
    if seal and change and sealed_length:
        change, marked_pages = _additions(pdf, stamp, seal, sealed_length)
        if not change:
            faults.append(ADDED_TO)
    if "other" in roles and ADDED_TO not in faults:
        faults.append("The file has a signature that is neither its stamp nor its seal.")
    if change:
        faults.append(f"The file was changed after it was stamped: {change}.")
        is_changed = True

    stamp_is_ours = is_our_certificate and stamp.intact
    attachments = _attachments(stamp.reader) if stamp_is_ours else {}
    return Inspection(
        signatures=signatures,
        faults=faults,
        stamp_is_ours=stamp_is_ours,
        is_changed=is_changed,
        job_id=_job_id(stamp),
        stamped_sha256=sha256(stamp.data).hexdigest() if stamp.intact else None,
        sealed_sha256=sha256(seal.data).hexdigest() if seal and seal.intact else None,
        signed_length=len(seal.data) if seal else 0,
        request=attachments.get("request.json"),
        result=attachments.get("result.json"),
        is_seal_backdated=seal is not None and seal.is_dated_before(stamp),
        sealed_length=sealed_length,
        marked_pages=marked_pages,
    )


def _job_id(stamp: SignedRevision) -> str | None:
    if not stamp.field:
        return None
    job_id = dict.get(stamp.reader.root, JOB_ENTRY)
    if isinstance(job_id, str) and re.fullmatch(r"[\w-]{1,64}", job_id, re.ASCII):
        return str(job_id)
    return None


def _attachments(reader: Any) -> dict[str, bytes]:
    names = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
    # The array holds each name followed by its file.
    files = (names[index].get_object() for index in range(1, len(names), 2))
    return {str(file["/UF"]): file["/EF"]["/F"].data for file in files}
