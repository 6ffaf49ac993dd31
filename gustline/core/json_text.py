"""Strict JSON: the one place where bytes become a request, and where requests and results become bytes."""

import hashlib
import json
import re
from collections import Counter
from contextlib import suppress
from typing import Any

import msgspec

from gustline.core.errors import Fault, InvalidRequest, quoted

MAX_REQUEST_BYTES = 256 * 1024
MAX_NESTING = 10

# In MessagePack, the start of a float whose exponent is all ones: an infinity or a NaN.
_NOT_FINITE = re.compile(rb"\xcb[\x7f\xff][\xf0-\xff]")


def read_json(data: bytes, *, max_bytes: int = MAX_REQUEST_BYTES, max_nesting: int = MAX_NESTING) -> Any:
    """Decode UTF-8, UTF-16 or UTF-32 JSON, with or without a byte-order mark."""
    too_deep = f"The JSON is nested too deeply: at most {max_nesting} levels are allowed."
    if len(data) > max_bytes:
        raise _refusal(f"The request is too large: at most {max_bytes} bytes are allowed.")
    if not data.strip():
        raise _refusal("The request is empty. Send a JSON object.")
    try:
        # NaN is let through: its field refuses it, and so the fault has a pointer.
        document = json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise _refusal(f"Not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}.") from None
    except UnicodeDecodeError as error:
        raise _refusal(f"The text is not UTF-8 or UTF-16 (byte {error.start}). Save it as UTF-8.") from None
    except RecursionError:
        raise _refusal(too_deep) from None
    except ValueError:
        raise _refusal("A number in the JSON has too many digits.") from None
    if is_deeper(document, max_nesting):
        raise _refusal(too_deep)
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise _refusal(f"The key {quoted(key)} appears twice in one object. Keep one.")
    return members


def is_deeper(value: Any, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    members = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(is_deeper(member, levels - 1) for member in members)


def _refusal(detail: str) -> InvalidRequest:
    return InvalidRequest(Fault("", detail))


def canonical_json(request: Any) -> bytes:
    """A valid request as it is stored, attached to its report and fingerprinted.

    These are the bytes of the standard library's `indent=2`, which is slow. It spells every value, and msgspec only
    adds the white space.
    """
    unindented = json.dumps(request, sort_keys=True, ensure_ascii=False, allow_nan=False).encode()
    return msgspec.json.format(unindented, indent=2) + b"\n"


def compact_json(result: Any) -> bytes:
    """Raises ValueError for an infinity, a NaN or half of a surrogate pair.

    msgspec is ten times as fast as the standard library, but would write a NaN as null. Its MessagePack keeps a
    float's bits, so a NaN is looked for there. Whatever is in doubt is left to the standard library.
    """
    with suppress(TypeError, ValueError, OverflowError):
        if not _NOT_FINITE.search(msgspec.msgpack.encode(result)):
            return msgspec.json.encode(result)
    return json.dumps(result, separators=(",", ":"), ensure_ascii=False, allow_nan=False).encode()


def fingerprint(canonical: bytes) -> str:
    return hashlib.sha256(canonical).hexdigest()
