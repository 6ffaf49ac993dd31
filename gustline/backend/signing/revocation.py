"""Revocation data: fetching it from a listed authority, reading it from a file, and what it says."""

import asyncio
import logging
import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import requests
from asn1crypto import crl, ocsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.ocsp import OCSPRequestBuilder
from pyhanko.sign.validation.dss import DocumentSecurityStore
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import RevokedError

from gustline.backend.signing.timestamps import tls_authorities

Status = Literal["good", "revoked", "unknown"]
Chain = Sequence[Any]  # asn1crypto certificates, from a listed authority down to the signer

_SECONDS = 5
_MAX_BYTES = 2_000_000
_CLOCK_DIFFERENCE = timedelta(minutes=5)  # by which the authority's clock may be ahead of ours

log = logging.getLogger(__name__)


class RevocationData(NamedTuple):
    crls: list[Any]
    ocsps: list[Any]


def embedded_in(reader: Any) -> RevocationData:
    """The data in a file's security store. Nothing in it counts until `status` has checked its signature."""
    try:
        store = DocumentSecurityStore.read_dss(reader)
        return RevocationData(
            crls=[crl.CertificateList.load(stream.get_object().data) for stream in store.crls],
            ocsps=[ocsp.OCSPResponse.load(stream.get_object().data) for stream in store.ocsps],
        )
    except Exception:  # There is no store, or it is damaged.
        return RevocationData([], [])


def status(chain: Chain, data: RevocationData, moment: datetime) -> Status:
    """What the data says of the chain at that moment. It is good only if the data covers every link."""
    if len(chain) < 2 or not (data.crls or data.ocsps):
        return "unknown"
    # The lenient pass finds a revoked signer under an issuer for which there is no data.
    for mode in ("soft-fail", "require"):
        try:
            context = ValidationContext(
                trust_roots=chain[:1],
                moment=moment,
                crls=data.crls,
                ocsps=data.ocsps,
                revocation_mode=mode,
                retroactive_revinfo=True,
                allow_fetching=False,
            )
            asyncio.run(CertificateValidator(chain[-1], chain[1:-1], context).async_validate_path())
        except RevokedError as error:
            return "revoked" if error.revocation_dt <= moment else "unknown"
        except Exception:  # The validator has no one kind of error.
            return "unknown"
    return "good"


def present_status(chain: Chain, data: RevocationData) -> Status:
    """The status at this moment, where a revocation that is dated a little ahead counts already."""
    now = datetime.now(UTC)
    if status(chain, data, now + _CLOCK_DIFFERENCE) == "revoked":
        return "revoked"
    return status(chain, data, now)


def fetch(chain: Chain) -> RevocationData:
    """Asks each issuer about the certificate below it, and keeps the first answer that can be believed.

    The chain must have been validated, so that every address called is one that a listed authority has signed.
    """
    data = RevocationData([], [])
    for issuer, certificate in pairwise(chain):
        for url, answer in _answers(issuer, certificate):
            if present_status([issuer, certificate], answer) != "unknown":
                data.crls.extend(answer.crls)
                data.ocsps.extend(answer.ocsps)
                break
            log.warning("The answer from %s does not say whether the certificate is revoked.", url)
    return data


def _answers(issuer: Any, certificate: Any) -> Iterator[tuple[str, RevocationData]]:
    """Each address that answers, with its answer, unchecked. OCSP comes first, since a list can be large."""
    for url in certificate.ocsp_urls:
        answer = _load(ocsp.OCSPResponse, url, _ocsp_request(certificate, issuer))
        if answer is not None:
            yield url, RevocationData(crls=[], ocsps=[answer])
    for point in certificate.crl_distribution_points:
        listing = _load(crl.CertificateList, point.url or "")
        if listing is not None:
            yield point.url, RevocationData(crls=[listing], ocsps=[])


def is_unanswered(chain: Chain, data: RevocationData) -> bool:
    """Whether a certificate of the chain says where to ask about it, and the data does not show it to be good."""
    for issuer, certificate in pairwise(chain):
        can_be_asked = certificate.ocsp_urls or certificate.crl_distribution_points
        if can_be_asked and present_status([issuer, certificate], data) != "good":
            return True
    return False


def _ocsp_request(certificate: Any, issuer: Any) -> bytes:
    own = x509.load_der_x509_certificate(certificate.dump())
    above = x509.load_der_x509_certificate(issuer.dump())
    # SHA-1 only names the certificate here, and RFC 5019 responders know no other name.
    request = OCSPRequestBuilder().add_certificate(own, above, hashes.SHA1()).build()
    return request.public_bytes(serialization.Encoding.DER)


def _load(structure: Any, url: str, question: bytes | None = None) -> Any:
    """The answer at this address, or None. A redirect is not followed, since no authority has signed its target."""
    if not url.startswith(("http://", "https://")):
        return None
    deadline = time.monotonic() + _SECONDS
    try:
        with requests.request(
            "POST" if question else "GET",
            url,
            data=question,
            headers={"Content-Type": "application/ocsp-request"} if question else {},
            timeout=_SECONDS,
            verify=tls_authorities(),
            allow_redirects=False,
            stream=True,
        ) as answer:
            body = bytearray()
            for chunk in answer.iter_content(8192):
                body += chunk
                if len(body) > _MAX_BYTES or time.monotonic() > deadline:
                    raise ValueError("The answer is too large or too slow.")
        return structure.load(bytes(body), strict=True)
    except (OSError, ValueError) as error:
        log.warning("No revocation data came from %s: %s.", url, type(error).__name__)
        return None
