"""Delimited text, as spreadsheets save it."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from gustline.core.errors import InvalidRequest, quoted
from gustline.spreadsheets.grid import HEADING_SEARCH, Cell, Grid, Line, Lines, best_score, text_cell
from gustline.spreadsheets.table import refusal

_DELIMITERS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_MAX_LINE_LENGTH = 2**20
_MAX_LINES = 2**20  # a spreadsheet's own limit; empty rows count
_SAMPLE_CHARACTERS = 2**18
_NOT_CODE_PAGES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined")


def decode(data: bytes, encoding: str) -> tuple[str, list[str]]:
    """The text, and any note on it. A byte-order mark outranks the option."""
    detected = json.detect_encoding(data)
    is_marked = detected in ("utf-8-sig", "utf-16", "utf-32")
    name = _code_page(encoding) if encoding and not is_marked else detected
    with suppress(UnicodeError):
        return data.decode(name).lstrip("\ufeff"), []
    if name == "utf-8" and not encoding and not _has_utf8_accents(data):
        with suppress(UnicodeError):
            note = (
                "The text is not UTF-8, so it was read as Windows-1252. If names look wrong, set the option encoding."
            )
            return data.decode("cp1252"), [note]
    raise refusal(f"The file is not valid {name} text. Save it as CSV UTF-8, or set the option encoding, as cp1250.")


def _has_utf8_accents(data: bytes) -> bool:
    """Such a file is UTF-8 with a stray byte, and would lose all its accents to a code page."""
    return bool(re.search("[\xa0-\xff]", data.decode(errors="ignore")))


def _code_page(encoding: str) -> str:
    with suppress(LookupError, ValueError):
        name = codecs.lookup(encoding.strip()).name
        if name not in _NOT_CODE_PAGES:
            "".encode(name)  # refuses the codecs that are not for text
            return name
    raise refusal(f"The option encoding is {quoted(encoding)}. Give a name such as utf-8, cp1252 or shift_jis.")


def read_csv(text: str, notes: list[str], score: Callable[[Sequence[Line]], Any] = best_score) -> Grid:
    """`score` says how well some rows' headings are known. By default they are a batch's."""
    if "\0" in text:
        raise refusal("The file is not JSON, CSV or XLSX. Save it as one of them.")
    if match := _SEP_LINE.match(text):
        # Excel hides this line, and numbers the rows without it.
        delimiter = match[1]
        text = text[match.end() :]
    else:
        # The right delimiter is the one that gives the most headings.
        delimiter = max(_DELIMITERS, key=lambda candidate: score(_sample(text, candidate)))
    try:
        return Grid(_all_lines(text, delimiter), notes, delimiter)
    except _BadQuotes:
        # Files that are aligned by hand have spaces after a closing quote.
        tidied = re.sub(rf'" +(?={re.escape(delimiter)}|[\r\n]|\Z)', '"', text)
        return Grid(_all_lines(tidied, delimiter), notes, delimiter)


class _BadQuotes(InvalidRequest):
    """A row cannot be split into cells."""


def _sample(text: str, delimiter: str) -> list[Line]:
    lines: list[Line] = []
    with suppress(InvalidRequest):
        for line in _lines(text[:_SAMPLE_CHARACTERS], delimiter, strict=False):
            if line.cells:
                lines.append(line)
            if len(lines) == HEADING_SEARCH:
                break
    return lines


def _all_lines(text: str, delimiter: str) -> list[Line]:
    found = Lines()
    for line in _lines(text, delimiter, strict=True):
        found.add(line)
    return found.lines


def _lines(text: str, delimiter: str, *, strict: bool) -> Iterator[Line]:
    reader = csv.reader(_text_lines(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)
    number = 0
    last_line_num = 0
    widest = 2
    try:
        for number, record in enumerate(reader, 1):
            widest = max(widest, len(record))
            spans_lines = reader.line_num > last_line_num + 1
            if spans_lines:
                # A quote that was left open makes one cell of whole rows.
                for column, field in enumerate(record):
                    if field.count(delimiter) >= widest - 1 and re.search("[\r\n]", field):
                        raise _bad_quotes(number, f"its cell {column + 1} takes in the rows after it")
            last_line_num = reader.line_num
            yield Line(number, _filled_cells(record), len(record))
    except csv.Error as error:
        raise _bad_quotes(number + 1, str(error)) from None


def _filled_cells(record: list[str]) -> dict[int, Cell]:
    cells = {}
    for column, field in enumerate(record):
        if field and (cell := text_cell(field)):
            cells[column] = cell
    return cells


def _bad_quotes(row: int, cause: str) -> InvalidRequest:
    detail = f"Row {row} cannot be read: {cause}. Close each quote, and double a quote inside a quoted cell."
    return _BadQuotes(*refusal(detail).faults)


def _text_lines(text: str) -> Iterator[str]:
    for count, line in enumerate(io.StringIO(text, newline=""), 1):
        if len(line) > _MAX_LINE_LENGTH or count > _MAX_LINES:
            raise refusal(f"A CSV file has at most {_MAX_LINES} lines, each of at most {_MAX_LINE_LENGTH} characters.")
        yield line
