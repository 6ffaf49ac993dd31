"""Backups in the age format, encrypted to public keys, so that the machine that makes them holds no secret."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import IO, Any

import pyrage

from gustline.backend.store.backup.layout import BadBackup

AGE_START = b"age-encryption.org/"


def new_identity() -> tuple[str, str]:
    """The text of an identity file, and its public key."""
    identity = pyrage.x25519.Identity.generate()
    return f"# public key: {identity.to_public()}\n{identity}\n", str(identity.to_public())


def parse_recipient(public_key: str) -> Any:
    """Raises ValueError, which does not repeat the text, since that may be a secret key given by mistake."""
    try:
        return pyrage.x25519.Recipient.from_str(public_key)
    except pyrage.RecipientError:
        raise ValueError("give a public key that begins with age1, as `gustline backup-key` prints it") from None


def parse_identities(text: str) -> list[Any]:
    """The secret keys in an identity file. Raises ValueError."""
    lines = [line.strip() for line in text.splitlines()]
    with suppress(pyrage.IdentityError):
        if found := [pyrage.x25519.Identity.from_str(line) for line in lines if line and not line.startswith("#")]:
            return found
    raise ValueError("it is not an identity file, whose key begins with AGE-SECRET-KEY-1")


class _Ends:
    """What pyrage reads from and writes to. It would blur an error of either end, so the error is kept here."""

    def __init__(self, chunks: Iterator[bytes], write: Callable[[bytes], object]) -> None:
        self._chunks = chunks
        self._write = write
        self._unread = BytesIO()
        self.error: BaseException | None = None

    def read(self, size: int) -> bytes:
        try:
            while not self.error:
                if content := self._unread.read(size):
                    return content
                self._unread = BytesIO(next(self._chunks))
        except StopIteration:
            pass
        except BaseException as error:
            self.error = error
        return b""

    def write(self, content: bytes) -> int:
        try:
            if not self.error:
                self._write(content)
        except BaseException as error:
            self.error = error
        return len(content)

    def flush(self) -> None:
        """The caller syncs the file."""


def encrypt(chunks: Iterator[bytes], write: Callable[[bytes], object], recipients: Sequence[Any]) -> None:
    ends = _Ends(chunks, write)
    pyrage.encrypt_io(ends, ends, recipients)
    if ends.error:
        raise ends.error


@contextmanager
def decrypted(source: IO[bytes], identities: Sequence[Any]) -> Iterator[IO[bytes]]:
    """The plain bytes, through a pipe, so that they never touch a disk. Raises BadBackup."""
    if not identities:
        raise BadBackup("it is encrypted. Give its key's file with --identity")
    read_end, write_end = os.pipe()

    def decrypt() -> None:
        with suppress(BrokenPipeError), os.fdopen(write_end, "wb") as pipe:
            ends = _Ends(iter(lambda: source.read(2**16), b""), pipe.write)
            try:
                pyrage.decrypt_io(ends, ends, identities)
            except pyrage.DecryptError as error:
                raise BadBackup(f"this identity does not open it ({error})") from None
            except OSError:
                raise BadBackup("it is damaged or cut short") from None
            finally:
                if ends.error:
                    raise ends.error

    with ThreadPoolExecutor(max_workers=1) as thread:
        decrypting = thread.submit(decrypt)
        try:
            with os.fdopen(read_end, "rb") as plain:
                yield plain
        finally:
            decrypting.result()  # its error says why the pipe ended early
