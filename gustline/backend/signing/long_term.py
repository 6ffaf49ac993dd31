"""What a seal needs to verify years later: revocation data (PAdES B-LT) under a document timestamp (B-LTA)."""

import asyncio
from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO

from pyhanko.sign import signers
from pyhanko.sign.validation.dss import DocumentSecurityStore

from gustline.backend.signing import cms, revocation
from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.timestamps import TIMESTAMP_ROOM, CheckedTimeStamper
from gustline.backend.signing.writer import ReportWriter


class LongTerm:
    """Checks one signer's certificate for revocation, and keeps the proof for all the seals of one act.

    Raises Refusal if the certificate is revoked, or, with `needs_answer`, if its authority names a place to ask and
    gives no answer there. Nothing is fetched for one that leads to no listed authority.
    """

    def __init__(
        self, certificate_pem: str, authorities: Sequence[str], timestamp_url: str = "", *, needs_answer: bool = False
    ) -> None:
        self._timestamper = CheckedTimeStamper(timestamp_url) if timestamp_url else None
        now = datetime.now(UTC)
        own, *issuers = cms.certificates_in([certificate_pem])
        self._certificates = cms.chain_of(own, issuers, authorities, now)
        self._data = revocation.fetch(self._certificates)
        if revocation.present_status(self._certificates, self._data) == "revoked":
            raise Refusal("bad-certificate", "The certificate's authority has revoked it. Register a current one.")
        if needs_answer and revocation.is_unanswered(self._certificates, self._data):
            detail = "The certificate's authority did not say whether it is revoked. Try again, or tell the operator."
            raise Refusal("revocation-unknown", detail)
        self._has_data = bool(self._data.crls or self._data.ocsps)
        if self._has_data and self._timestamper:
            # Only a token tells which certificate the timestamp authority signs with.
            token = asyncio.run(self._timestamper.async_dummy_response("sha256"))
            chain = cms.signer_chain(token["content"], authorities, now)
            data = revocation.fetch(chain)
            self._certificates += chain
            self._data.crls.extend(data.crls)
            self._data.ocsps.extend(data.ocsps)

    def extend(self, sealed: bytes, *, has_our_timestamp: bool) -> bytes:
        """The sealed file with the revocation data and a document timestamp, as far as there is need of either."""
        needs_timestamp = self._timestamper is not None and (self._has_data or not has_our_timestamp)
        if not self._has_data and not needs_timestamp:
            return sealed
        writer = ReportWriter(BytesIO(sealed))
        output = BytesIO()
        if self._has_data:
            store = DocumentSecurityStore.supply_dss_in_writer(
                writer, None, certs=self._certificates, crls=self._data.crls, ocsps=self._data.ocsps
            )
            if not store.modified and not needs_timestamp:
                return sealed
        if self._timestamper:
            stamper = signers.PdfTimeStamper(self._timestamper)
            stamper.timestamp_pdf(writer, "sha256", bytes_reserved=TIMESTAMP_ROOM, output=output)
        else:
            writer.write(output)  # type: ignore[no-untyped-call]
        return output.getvalue()
