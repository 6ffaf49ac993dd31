"""Sealing: an engineer's signature in the stamped report's empty field, made here or with their own token."""

from collections.abc import Sequence
from io import BytesIO

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.misc import PdfError
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.stamp import NoOpStampStyle

from gustline.backend.signing import cms
from gustline.backend.signing.budget import OverBudget, budget
from gustline.backend.signing.certificates import check_current, facts
from gustline.backend.signing.changes import seal_widget, shows_notice
from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.keys import StampKey
from gustline.backend.signing.long_term import LongTerm
from gustline.backend.signing.revisions import signed_revisions
from gustline.backend.signing.signer import Signer
from gustline.backend.signing.stamp import SEAL_FIELD
from gustline.backend.signing.timestamps import TIMESTAMP_ROOM, CheckedTimeStamper
from gustline.backend.signing.verify import MAX_BYTES, Signature, describe, find_change, roles_of
from gustline.backend.signing.writer import ReportWriter

_SIGN_AGAIN = "Download the report again, sign its seal field, and save it with no other change."


class Sealer:
    """One act of sealing, in one thread. It holds the open key, so drop it when the act is over."""

    def __init__(
        self,
        key: StampKey,
        appearance: bytes,
        *,
        name: str,
        reason: str,
        timestamp_url: str = "",
        authorities: Sequence[str] = (),
        needs_answer: bool = False,
    ) -> None:
        check_current(key.certificates[0])
        self._long_term = LongTerm(key.certificate_pem.decode(), authorities, timestamp_url, needs_answer=needs_answer)
        self._signer = Signer(key)
        self._appearance = PdfFileReader(BytesIO(appearance))
        self._timestamper = CheckedTimeStamper(timestamp_url) if timestamp_url else None
        self._room = self._signer.room
        if timestamp_url:
            self._room += TIMESTAMP_ROOM
        self._metadata = signers.PdfSignatureMetadata(
            SEAL_FIELD, md_algorithm="sha256", subfilter=fields.SigSeedSubFilter.PADES, name=name, reason=reason
        )

    def seal(self, pdf: bytes) -> bytes:
        """The stamped report with the seal appended. Raises Refusal."""
        check_current(self._signer.key.certificates[0])
        try:
            writer = ReportWriter(BytesIO(pdf))
            field = seal_widget(writer).get_object()
        except (PdfError, ValueError, KeyError):
            raise Refusal("not-our-report", "The file has no seal field. Seal a stamped report.") from None
        if "/V" in field:
            raise Refusal("already-sealed", "The report is sealed already. To change it, submit a revision.")
        face = writer.import_page_as_xobject(self._appearance)
        field["/AP"] = generic.DictionaryObject({generic.NameObject("/N"): face})
        signer = signers.PdfSigner(
            self._metadata, self._signer, timestamper=self._timestamper, stamp_style=NoOpStampStyle()
        )
        sealed = signer.sign_pdf(writer, existing_fields_only=True, bytes_reserved=self._room).getvalue()
        return self._long_term.extend(bytes(sealed), has_our_timestamp=self._timestamper is not None)


def check_signed_copy(ours: bytes, uploaded: bytes, certificate_pems: Sequence[str]) -> Signature:
    """The seal in `uploaded`, if that is `ours` with a valid seal by one of these certificates and nothing else."""
    if not uploaded.startswith(ours):
        raise Refusal("not-our-report", f"The file is another report, or was rewritten on saving. {_SIGN_AGAIN}")
    if len(uploaded) > MAX_BYTES:
        raise Refusal("changed", f"The file has grown by more than a signature. {_SIGN_AGAIN}")
    try:
        with budget():
            fingerprints = {facts(pem)["fingerprint"] for pem in certificate_pems}
            return _check_copy(len(ours), uploaded, fingerprints)
    except OverBudget:
        raise Refusal("changed", f"What was added to the file cannot be read. {_SIGN_AGAIN}") from None


def finish_signed_copy(
    checked: bytes, certificate_pem: str, authorities: Sequence[str], timestamp_url: str, *, needs_answer: bool = False
) -> bytes:
    """A copy that `check_signed_copy` has passed, with revocation data and the firm's timestamp. Raises Refusal."""
    # A token's own certificate is often registered alone, while its signature carries the issuers'.
    revisions = list(signed_revisions(checked))
    seal = revisions[roles_of(revisions).index("seal")]
    long_term = LongTerm(
        certificate_pem + cms.carried_pem(seal.signed_data), authorities, timestamp_url, needs_answer=needs_answer
    )
    finished = long_term.extend(checked, has_our_timestamp=False)
    if finished != checked:
        # A file that is at a limit, such as that on signatures, must not be recorded in a form that fails.
        check_signed_copy(revisions[0].data, finished, [certificate_pem])
    return finished


def _check_copy(our_length: int, uploaded: bytes, fingerprints: set[str]) -> Signature:
    revisions = list(signed_revisions(uploaded))
    roles = roles_of(revisions)
    if "stamp" not in roles or not revisions[0].intact:
        raise Refusal("not-our-report", f"The file has no intact stamp. {_SIGN_AGAIN}")
    if "seal" not in roles and "other" in roles:
        raise Refusal("not-signed", f"The signature is in another field than {SEAL_FIELD}. {_SIGN_AGAIN}")
    if "seal" not in roles and b"/ByteRange" in uploaded[our_length:]:
        raise Refusal("not-signed", f"The field {SEAL_FIELD} has no signature that can be read as CMS. {_SIGN_AGAIN}")
    if "seal" not in roles:
        raise Refusal("not-signed", f"The field {SEAL_FIELD} is not signed. {_SIGN_AGAIN}")
    stamp = revisions[0]
    seal = revisions[roles.index("seal")]
    if len(seal.data) <= our_length:
        raise Refusal("already-sealed", "The report is sealed already. To change it, submit a revision.")
    if seal.facts["fingerprint"] not in fingerprints:
        raise Refusal("wrong-signer", "The signature is not by your registered certificate. Sign with that one.")
    check_current(seal.certificate)
    if seal.is_weak:
        raise Refusal("not-signed", "The signature is too weak. Set your program to SHA-256, and sign again.")
    for revision in revisions:
        if revision.flaw:
            raise Refusal("changed", f"{revision.flaw} {_SIGN_AGAIN}")
    if not seal.was_current:
        raise Refusal(
            "certificate-expired", "The signature has no date within its certificate's. Check your clock; sign again."
        )
    if any(revision.is_dated_before(stamp) for revision in revisions[1:]):
        raise Refusal("not-signed", "The signature is dated before the report was made. Check your clock; sign again.")
    change = "it has another signature" if "other" in roles else find_change(uploaded, stamp, seal, revisions[1:])
    if change:
        raise Refusal("changed", f"More was done to the file than signing: {change}. {_SIGN_AGAIN}")
    if shows_notice(stamp.reader, seal.reader):
        raise Refusal("not-signed", 'The page still says "Not sealed". Sign again, with a visible signature.')
    return describe(seal, "seal")
