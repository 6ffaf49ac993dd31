"""The general note and the tables as plain text, to paste on a drawing."""

from collections.abc import Sequence

from gustline.core.result import Result
from gustline.exports import Origin
from gustline.exports.sheet.contents import TITLE, Table, contents


def write(result: Result, origin: Origin) -> bytes:
    return general_note(result, origin).encode()


def general_note(result: Result, origin: Origin) -> str:
    """Paragraphs are not broken into lines, so that they wrap where they are pasted."""
    sheet = contents(result, origin)
    blocks = [[sheet.notice]] if sheet.notice else []
    blocks.append([TITLE.upper(), *sheet.heading])
    blocks.append([f"{label}: {text}" for label, text in sheet.data])
    blocks.append(["NOTES", *_numbered(sheet.notes)])
    if sheet.cautions:
        blocks.append(["WARNINGS AND OVERRIDES", *_numbered(sheet.cautions)])
    blocks += [_table_lines(table) for table in (*sheet.tables, sheet.schedule) if table]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _numbered(paragraphs: Sequence[str]) -> list[str]:
    return [f"{number}. {paragraph}" for number, paragraph in enumerate(paragraphs, 1)]


def _table_lines(table: Table) -> list[str]:
    """Each row starts with a bar, so that a spreadsheet cannot take a user's mark for a formula."""
    rows = [table.headings, *table.rows]
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = [table.title]
    for row in rows:
        cells = [
            cell.ljust(widths[column]) if column < table.text_columns else cell.rjust(widths[column])
            for column, cell in enumerate(row)
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return lines
