"""The writers of CSV and of XLSX for batches and results. In neither can text become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Also after what another locale's Excel takes for the end of a cell.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r\n])')
_MAX_TEXT = 32_767  # Excel's limit
MAX_SHEET_NAME = 31  # Excel's limit
_CHUNK = 2**16
_SAMPLE_ROWS = 200
HEADING_FILL = "DDE3EA"


class OutputTable(NamedTuple):
    """Rows to write under their headings, as CSV or on a sheet of this name."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]


def ascii_unit(label: str) -> str:
    """A unit's label in ASCII, because Excel reads a CSV file with no byte-order mark in the local code page."""
    return label.translate({ord("²"): "2", ord("³"): "3", ord("·"): "-", ord("°"): "deg"})


def csv_lines(rows: Iterable[Sequence[Any]]) -> Iterator[bytes]:
    """The rows in chunks of UTF-8. There is no byte-order mark: a program would take it into the first heading."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow([_csv_text(value) if isinstance(value, str) else value for value in row])
        if buffer.tell() >= _CHUNK:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    if buffer.tell():
        yield buffer.getvalue().encode()


def _csv_text(text: str) -> str:
    return _FORMULA_START.sub("'", _legal(text))


def _legal(text: str) -> str:
    return _ILLEGAL.sub("\ufffd", text)


def xlsx_bytes(tables: Iterable[OutputTable]) -> bytes:
    book = Workbook(write_only=True)
    for table in tables:
        add_sheet(book, table)
    return saved(book)


def saved(book: Workbook) -> bytes:
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def new_sheet(book: Workbook, name: str) -> Any:
    """An empty sheet whose first row stays in view, and which prints one page wide."""
    sheet = book.create_sheet(name[:MAX_SHEET_NAME])
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def add_sheet(book: Workbook, table: OutputTable) -> Any:
    """Writes a table on a new sheet, and returns the sheet."""
    sheet = new_sheet(book, table.name)
    headings = [heading_cell(sheet, heading) for heading in table.headings]
    for column, heading in enumerate(table.headings):
        sample = [row[column] for row in table.rows[:_SAMPLE_ROWS] if row[column] is not None]
        if sample and not any(isinstance(value, str) for value in sample):
            # The indent keeps the heading clear of its filter button.
            headings[column].alignment = Alignment(horizontal="right", vertical="center", indent=2)
        lengths = (len(value) for value in sample if isinstance(value, str))
        width = max(len(heading) + 4, 10, *lengths) + 2
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(width, 70)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.headings))}{len(table.rows) + 1}"
    sheet.append(headings)
    for row in table.rows:
        sheet.append([_xlsx_text(sheet, value) if isinstance(value, str) else value for value in row])
    return sheet


def heading_cell(sheet: Any, text: str, fill: str = HEADING_FILL) -> Cell:
    cell = _text_cell(sheet, _legal(text))
    cell.font = Font(name="Calibri", size=11, bold=True)
    cell.fill = PatternFill("solid", fgColor=fill)
    cell.alignment = Alignment(wrap_text=True, vertical="center")
    return cell


def _xlsx_text(sheet: Any, typed: str) -> Cell | str | None:
    text = _legal(typed)[:_MAX_TEXT]
    if not text.startswith(("=", "+", "-", "@", "#")):
        return text or None
    cell = _text_cell(sheet, text)
    cell.quotePrefix = True  # so that it stays text when it is edited
    return cell


def _text_cell(sheet: Any, text: str) -> Cell:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # openpyxl takes = for a formula, and #N/A for an error
    return cell
