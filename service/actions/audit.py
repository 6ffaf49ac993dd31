"""Searching the audit log, and the log as a file."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from gustline import spreadsheets
from gustline.backend.store.audit_entries import AuditFilter, Entry

_COLUMNS = ("number", "at", "by", "action", "subject")


def audit_filter(query: Mapping[str, Any]) -> AuditFilter:
    """The filter that a query asks for, in the names of `AuditFilterSchema`."""
    names = ("by", "action", "subject", "logged_from", "logged_to")
    return AuditFilter(*(str(query.get(name) or "").strip() for name in names))


def audit_as_csv(entries: Iterable[Entry]) -> Iterator[bytes]:
    return spreadsheets.csv_lines(_rows(entries))


def _rows(entries: Iterable[Entry]) -> Iterator[list[object]]:
    yield [*_COLUMNS, "details", "hash"]
    for entry in entries:
        cells = [entry[column] for column in _COLUMNS]
        yield [*cells, json.dumps(entry["details"], ensure_ascii=False), entry["hash"]]
