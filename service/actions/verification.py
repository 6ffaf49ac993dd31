"""Verifying a report against this installation's records."""

from typing import Any

from service.auth.access import known_caller
from service.core.context import context
from service.core.problems import Problem
from service.core.verification import sealed_part, stored_trust, verify


def verify_report(pdf: bytes, *, recalculate: bool) -> dict[str, Any]:
    service = context()
    trust = stored_trust(service.client, service.authorities, service.archive)
    return verify(pdf, trust, recalculate=recalculate, is_stranger=known_caller() is None)


def as_sealed(pdf: bytes) -> bytes:
    """The sealed report with which this file begins. It is cut from the file, so a stranger learns nothing new."""
    sealed = sealed_part(pdf, verify_report(pdf, recalculate=False))
    if sealed is None:
        raise Problem(409, "not-sealed", "The file does not begin with a sound sealed report. Verify it to see why.")
    return sealed
