"""The STEP text in which an IFC file is written (ISO 10303-21)."""

import base64
import hashlib
import re
from collections.abc import Iterable

_BASE_64 = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_TO_IFC_DIGITS = bytes.maketrans(_BASE_64, b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$")
_NOT_PRINTABLE_ASCII = re.compile("[^ -~]")


def text(value: str) -> str:
    doubled = value.replace("\\", "\\\\").replace("'", "''")
    return "'" + _NOT_PRINTABLE_ASCII.sub(_encoded, doubled) + "'"


def _encoded(character: re.Match[str]) -> str:
    code = ord(character[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"


def real(value: float) -> str:
    """A real number must have a decimal point, also before an exponent."""
    digits, mark, exponent = f"{value:.12G}".partition("E")
    return f"{digits if '.' in digits else digits + '.'}{mark}{exponent}"


def reals(values: Iterable[float]) -> str:
    return ",".join(map(real, values))


def listed(references: Iterable[str]) -> str:
    return f"({','.join(references)})"


class Entities:
    """Numbers the entities of one file. Their global ids are made from `seed`, which stands for its content."""

    def __init__(self, seed: bytes) -> None:
        self.lines: list[str] = []
        self._seed = hashlib.sha256(seed).digest()
        self._shared: dict[str, str] = {}

    def add(self, entity: str) -> str:
        """Adds an entity such as `IFCDIRECTION((0.,0.,1.))`, and returns the reference to it."""
        reference = f"#{len(self.lines) + 1}"
        self.lines.append(f"{reference}={entity};")
        return reference

    def shared(self, entity: str) -> str:
        """Adds a value unless it is there already."""
        if entity not in self._shared:
            self._shared[entity] = self.add(entity)
        return self._shared[entity]

    def rooted(self, kind: str, attributes: str) -> str:
        """Adds an object or a relation. `attributes` follow its global id and its owner, and so begin with its name."""
        digest = hashlib.sha256(self._seed + str(len(self.lines)).encode()).digest()
        # 128 bits in 22 digits, of which the first holds two.
        global_id = base64.b64encode(bytes(2) + digest[:16])[2:].translate(_TO_IFC_DIGITS).decode()
        return self.add(f"{kind}('{global_id}',$,{attributes})")
