"""Why a stored file cannot be given. The command imports this without Redis or the archive, to start quickly."""

import hashlib


class ArchiveUnavailable(Exception):
    """The archive cannot be reached, or is not this store's. Its files may well be whole."""


class DamagedFile(Exception):
    """A file is not what was stored, or is missing from where it should be."""

    def __init__(self, name: str, fault: str) -> None:
        super().__init__(f"The file {name} {fault}.")
        self.name = name
        self.fault = fault


def checked(content: bytes, sha256: str, name: str, where: str) -> bytes:
    """The content, if it has this hash. Raises DamagedFile."""
    if hashlib.sha256(content).hexdigest() != sha256:
        raise DamagedFile(name, f"in {where} is damaged: it does not match its SHA-256")
    return content
