"""An engineer's private key, locked under a passphrase that only the engineer knows."""

import secrets
import unicodedata
from typing import NamedTuple

from argon2.low_level import Type, hash_secret_raw
from asn1crypto.pkcs12 import Pfx
from cryptography import x509
from cryptography.exceptions import InvalidTag, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.serialization.pkcs12 import load_key_and_certificates
from cryptography.x509.oid import NameOID

from gustline.backend.signing.certificates import check_fit
from gustline.backend.signing.errors import Refusal
from gustline.backend.signing.keys import StampKey

MIN_PASSPHRASE = 10

# A locked key is this mark, a salt, a nonce and the ciphertext. Other KDF costs need another mark.
_FORMAT = b"GLK1"
_SALT_BYTES = 16
_NONCE_BYTES = 12
_SALT_END = len(_FORMAT) + _SALT_BYTES
_NONCE_END = _SALT_END + _NONCE_BYTES
_MAX_ITERATIONS = 5_000_000
TRIAL_UNIT = "Self-signed trial key"
_TRIAL_DAYS = 365


class LockedKey(NamedTuple):
    locked: bytes
    certificate_pem: str


def import_key(pkcs12: bytes, passphrase: str, new_passphrase: str = "") -> LockedKey:
    """Reads a PKCS#12 file and locks its key anew, because such files often have ciphers that are cheap to break."""
    _check_container(pkcs12)
    try:
        if "\0" in passphrase:
            raise ValueError("OpenSSL takes no NUL")
        key, own, chain = load_key_and_certificates(pkcs12, passphrase.encode() or None)
    except ValueError:
        raise Refusal("wrong-passphrase", "The passphrase does not open this key file. Try again.") from None
    except (TypeError, UnsupportedAlgorithm, x509.InvalidVersion):
        raise Refusal("bad-key", "The file holds a kind of key that cannot be used. Use an RSA or EC key.") from None
    if not isinstance(key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey) or own is None:
        raise Refusal("bad-key", "The file must hold an RSA or EC private key and its certificate. Export both.")
    check_fit(own, weak_key_kind="bad-key")
    if own.public_key() != key.public_key():
        raise Refusal("bad-key", "The file's certificate is not that of its key. Export them again.")
    return _lock(StampKey(key, [own, *chain]), new_passphrase or passphrase)


def trial_key(name: str, passphrase: str) -> LockedKey:
    """A new self-signed key, with which an engineer can try sealing."""
    common_name = name.encode(errors="replace")[:64].decode(errors="ignore") or "Engineer"  # X.509's limit
    subject = x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, TRIAL_UNIT),
            x509.NameAttribute(NameOID.COMMON_NAME, common_name),
        ]
    )
    return _lock(StampKey.self_signed(subject, valid_days=_TRIAL_DAYS), passphrase)


def unlock(locked: bytes, passphrase: str) -> StampKey:
    """The open key. Keep it no longer than one act of sealing."""
    if not locked.startswith(_FORMAT) or len(locked) <= _NONCE_END:
        raise Refusal("bad-key", "The stored key is damaged. Import it again.")
    salt = locked[len(_FORMAT) : _SALT_END]
    nonce = locked[_SALT_END:_NONCE_END]
    ciphertext = locked[_NONCE_END:]
    try:
        return StampKey.parse(_cipher(passphrase, salt).decrypt(nonce, ciphertext, _FORMAT))
    except InvalidTag:
        raise Refusal("wrong-passphrase", "The passphrase does not open your key. Try again.") from None


def hash_passphrase(passphrase: str) -> str:
    """What is stored to test a passphrase that locks no key. A guess at it costs as much as one at a key."""
    salt = secrets.token_bytes(_SALT_BYTES)
    return (salt + _stretched(passphrase, salt)).hex()


def is_passphrase_of(stored: str, passphrase: str) -> bool:
    salted = bytes.fromhex(stored)
    return secrets.compare_digest(salted[_SALT_BYTES:], _stretched(passphrase, salted[:_SALT_BYTES]))


def _check_container(pkcs12: bytes) -> None:
    """Tells a wrong file from a wrong passphrase, which the loader reports alike."""
    try:
        container = Pfx.load(pkcs12)
        mac = container["mac_data"].native
        is_usable = container["version"].native == "v3" and (not mac or mac["iterations"] <= _MAX_ITERATIONS)
    except (ValueError, TypeError, KeyError):
        is_usable = False
    if not is_usable:
        raise Refusal("bad-key", "This is not a usable PKCS#12 file. Export your key and certificate as .p12 or .pfx.")


def _lock(key: StampKey, passphrase: str) -> LockedKey:
    if len(passphrase) < MIN_PASSPHRASE:
        raise Refusal("bad-key", f"Choose a passphrase of at least {MIN_PASSPHRASE} characters to lock the key with.")
    salt = secrets.token_bytes(_SALT_BYTES)
    nonce = secrets.token_bytes(_NONCE_BYTES)
    ciphertext = _cipher(passphrase, salt).encrypt(nonce, key.pem, _FORMAT)
    return LockedKey(_FORMAT + salt + nonce + ciphertext, key.certificate_pem.decode())


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    return AESGCM(_stretched(passphrase, salt))


def _stretched(passphrase: str, salt: bytes) -> bytes:
    # Keyboards differ in how they compose accents.
    secret = unicodedata.normalize("NFC", passphrase).encode(errors="surrogatepass")
    return hash_secret_raw(secret, salt, time_cost=3, memory_cost=65536, parallelism=4, hash_len=32, type=Type.ID)
