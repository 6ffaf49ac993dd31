"""Plain tables as an XLSX file. A model can have a million cells, and openpyxl takes ten times as long over each.

Every text is a shared string, and no cell has a formula.
"""

import io
import re
from collections.abc import Sequence
from html import escape
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

Value = str | float | None

_COLUMNS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_WIDEST = 100
_SAMPLE_ROWS = 200
_ILLEGAL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_MAX_TEXT = 32_767  # Excel's limit

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# The styles after the default. The prefix keeps a text as text when it is edited.
_HEADING, _TEXT = 1, 2
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1" quotePrefix="1"/>'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" applyAlignment="1" quotePrefix="1">'
    '<alignment vertical="top" wrapText="1"/></xf></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Sheet(NamedTuple):
    """Its first row is in bold. It has at most 26 columns."""

    name: str
    rows: Sequence[Sequence[Value]]


def workbook(sheets: Sequence[Sheet]) -> bytes:
    strings: dict[str, int] = {}
    # Each part under xl/, with its kind and its content. A sheet's relation has the sheet's own number.
    parts = {f"worksheets/sheet{n}.xml": ("worksheet", _sheet(sheet, strings)) for n, sheet in enumerate(sheets, 1)}
    items = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in strings)
    parts["sharedStrings.xml"] = ("sharedStrings", f"<sst {_MAIN}>{items}</sst>")
    parts["styles.xml"] = ("styles", _STYLES)

    tabs = "".join(f'<sheet name="{sheet.name}" sheetId="{n}" r:id="rId{n}"/>' for n, sheet in enumerate(sheets, 1))
    types = "".join(f'<Override PartName="/xl/{path}" ContentType="{_MEDIA}.{parts[path][0]}+xml"/>' for path in parts)
    files = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_MEDIA}.sheet.main+xml"/>{types}</Types>',
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{tabs}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relations({path: kind for path, (kind, _) in parts.items()}),
        **{f"xl/{path}": content for path, (_, content) in parts.items()},
    }
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as package:
        for path, content in files.items():
            package.writestr(path, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{content}')
    return file.getvalue()


def _relations(kinds_by_path: dict[str, str]) -> str:
    relations = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds_by_path.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{relations}</Relationships>'


def _sheet(sheet: Sheet, strings: dict[str, int]) -> str:
    """Adds each text that is new to `strings`, with its number."""
    xml = [f"<worksheet {_MAIN}><cols>"]
    for number, column in enumerate(zip(*sheet.rows[:_SAMPLE_ROWS], strict=True), 1):
        longest = max(len(value) if isinstance(value, str) else 10 for value in column)
        xml.append(f'<col min="{number}" max="{number}" width="{min(longest + 3, _WIDEST)}" customWidth="1"/>')
    xml.append("</cols><sheetData>")
    for number, row in enumerate(sheet.rows, 1):
        style = _HEADING if number == 1 else _TEXT
        xml.append(f'<row r="{number}">')
        for index, value in enumerate(row):
            if isinstance(value, int | float):
                xml.append(f'<c r="{_COLUMNS[index]}{number}"><v>{value!r}</v></c>')
            elif value:
                shared = strings.setdefault(value, len(strings))
                xml.append(f'<c r="{_COLUMNS[index]}{number}" s="{style}" t="s"><v>{shared}</v></c>')
        xml.append("</row>")
    return "".join(xml) + "</sheetData></worksheet>"


def _escaped(text: str) -> str:
    legal = _ILLEGAL.sub("\ufffd", text[:_MAX_TEXT])
    return escape(_LIKE_AN_ESCAPE.sub("_x005F_", legal), quote=False)
