"""Answers of an authority that cannot be believed."""

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes

from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.long_term import LongTerm
from tests.gustline.backend.signing.authority import days, pem
from tests.support.revoking import revoking_authority

EMPTY_SEQUENCE = b"\x30\x00"
SUCCESS_AND_NO_MORE = b"\x30\x03\x0a\x01\x00"


@pytest.fixture
def authority():
    with revoking_authority() as running:
        yield running


@pytest.mark.parametrize(
    ("source", "answer"), [("ocsp", EMPTY_SEQUENCE), ("ocsp", SUCCESS_AND_NO_MORE), ("crl", EMPTY_SEQUENCE)]
)
def test_a_damaged_answer_counts_as_none(authority, caplog, source, answer):
    certificate = pem(authority.revocable(source))
    setattr(authority, source, lambda *_: answer)
    assert LongTerm(certificate, [authority.pem]).extend(b"sealed", has_our_timestamp=False) == b"sealed"
    assert authority.url in caplog.text
    with pytest.raises(Refusal, match="did not say"):
        LongTerm(certificate, [authority.pem], needs_answer=True)


def test_the_list_is_read_after_a_damaged_ocsp_answer(authority):
    key = authority.revocable("ocsp")
    own = key.certificates[0]
    builder = x509.CertificateBuilder(
        own.issuer, own.subject, own.public_key(), own.serial_number, days(-9), days(9), list(own.extensions)
    ).add_extension(authority.pointer("crl"), critical=False)
    key.certificates[0] = builder.sign(authority.root.private_key, hashes.SHA256())
    authority.ocsp = lambda _question: SUCCESS_AND_NO_MORE
    authority.revoke(key, days(-1))
    with pytest.raises(Refusal, match="has revoked"):
        LongTerm(pem(key), [authority.pem])
