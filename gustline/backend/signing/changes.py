"""What may differ between a stamped report and its sealed form. Anything not listed here is a change.

pyHanko's own difference analysis is made for forms: it lets later revisions fill fields and add signatures.
"""

import re
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from defusedxml.ElementTree import fromstring
from pyhanko.pdf_utils.generic import IndirectObject, NullObject, Reference, StreamObject
from pyhanko.sign.fields import enumerate_sig_fields

from gustline.backend.signing.stamp import SEAL_FIELD, STAMP_FIELD

_OBJECT_HEADER = re.compile(rb"(?<!\d)\d{1,10}\s{1,16}\d{1,5}\s{1,16}obj")
_END_OF_FILE = re.compile(rb"%%EOF(\r\n|\r|\n)?\Z")
_SEAL_KEYS = {"/V", "/AP", "/Lock", "/MK", "/DA", "/Ff", "/F"}
_TIMESTAMP_KEYS = _SEAL_KEYS | {"/FT", "/T", "/TU", "/Type", "/Subtype", "/Rect", "/P"}
_MARK_KINDS = ("/Widget", "/Stamp", "/FreeText", "/Square", "/Circle")
# Nothing here can run an action, open a window, or be drawn outside the mark's rectangle.
_MARK_KEYS = _TIMESTAMP_KEYS | {"/Contents", "/NM", "/M", "/CreationDate", "/Subj", "/Name", "/C", "/IC", "/CA", "/Q"}
_BLANK_MARGIN = 36  # points at the left and right of each page, where a report prints nothing
# Annotation flags.
_PRINTED = 4
_LOCKED = 128

_MAX_LEADING_SPACE = 16  # bytes between an object's listed offset and its header
_MAX_XMP_BYTES = 200_000
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_XMP_BOOKKEEPING = re.compile(r"/xap/1\.0/mm/}|/pdfa/ns/extension/}|}(\w+Date|Producer|PDFVersion|format|about)$")


class Changed(Exception):
    """The text names what was changed."""


def seal_widget(reader: Any) -> Any:
    """A reference to the seal's field, which is its own widget."""
    ((_, _, widget),) = enumerate_sig_fields(reader, with_name=SEAL_FIELD)
    return widget


def check_structure(before: Any, after: Any, start: int, pdf: bytes) -> None:
    """Raises Changed unless `pdf[start:]` is plain updates of `before`.

    A reader that repairs files must read them in the same way as one that follows the cross-reference tables.
    """
    old = before.xrefs
    new = after.xrefs
    added = range(old.total_revisions, new.total_revisions)
    continues = bool(added) and all(
        old.get_startxref_for_revision(revision) == new.get_startxref_for_revision(revision)
        for revision in range(old.total_revisions)
    )
    if not continues or pdf.count(b"%%EOF", start) != len(added) or not _END_OF_FILE.search(pdf[-8:]):
        raise Changed("bytes were appended")
    _require(not after.encrypted and not new.hybrid_xrefs_present, "the file's structure")
    offsets = set()
    for revision in added:
        offsets.add(new.get_xref_container_info(revision).start_location)
        offsets |= {offset for _, offset in new.get_xref_data(revision).standard_xrefs.values()}
    _require(min(offsets) >= start, "the file's structure")
    header_starts = {_after_leading_space(pdf, offset) for offset in offsets}
    if any(header.start() not in header_starts for header in _OBJECT_HEADER.finditer(pdf, start)):
        raise Changed("objects were hidden in the file")


def _after_leading_space(pdf: bytes, offset: int) -> int:
    window = pdf[offset : offset + _MAX_LEADING_SPACE]
    return offset + len(window) - len(window.lstrip())


def check_report_kept(stamped: Any, later: Any, timestamps: Collection[list[int]]) -> None:
    """Raises Changed unless `later` is the stamped report with only a seal, timestamps and validation data added.

    `timestamps` are the byte ranges of the document timestamps that were found good.
    """
    _check_catalog(stamped, later)
    _check_properties(stamped, later)
    _check_form(stamped, later, timestamps)
    _check_seal_box(stamped, later)
    _check_first_page(stamped, later, timestamps)
    _check_other_objects(stamped, later)


def check_only_marks_added(stamped: Any, later: Any) -> None:
    """Raises Changed unless, beside the seal, `later` adds only signatures and marks that hide nothing of the report.

    A mark's appearance can imitate or blank out a figure, so it must be invisible or lie in a side margin.
    """
    _check_catalog(stamped, later)
    _check_properties(stamped, later)
    _check_seal_box(stamped, later)
    form = later.root["/AcroForm"]
    _require(set(form) <= {"/Fields", "/SigFlags", "/DA", "/DR"}, "the form")
    pages = _pages(stamped.root.raw_get("/Pages"))
    marks = set()
    for page_number, page in enumerate(pages, start=1):
        old = page.get_object()
        new = _object(later, page.idnum)
        _require(_same_entries(old, new, _may_differ_on_page(old, new)), f"page {page_number}")
        for mark in _added(old, new, "/Annots", f"the annotations of page {page_number}"):
            _check_mark(mark.get_object(), old["/MediaBox"], page_number)
            marks.add(_number(mark))
    for member in _added(stamped.root["/AcroForm"], form, "/Fields", "the form's fields"):
        field = member.get_object()
        is_signature = field.get("/FT") == "/Sig" and "/V" in field and field["/T"] not in (SEAL_FIELD, STAMP_FIELD)
        _require(is_signature and _number(member) in marks, "the form's fields")
    _check_other_objects(stamped, later, pages)


def pages_with_new_marks(stamped: Any, sealed: Any, later: Any) -> list[int]:
    """The numbers of the pages that show a mark which the sealed file lacks. Raises Changed if nothing was added."""
    has_any = False
    numbers = []
    for number, page in enumerate(_pages(stamped.root.raw_get("/Pages")), start=1):
        marks = _added(_object(sealed, page.idnum), _object(later, page.idnum), "/Annots", "the annotations")
        has_any = has_any or bool(marks)
        if not all(_is_invisible(mark.get_object()) for mark in marks):
            numbers.append(number)
    if not has_any:
        raise Changed("an unsigned update was appended")
    return numbers


def _pages(node: Any) -> list[Any]:
    """References to the pages under a node of the page tree, in order."""
    if "/Kids" not in node.get_object():
        return [node]
    pages = []
    for kid in _members(node.get_object()["/Kids"]):
        pages += _pages(kid)
    return pages


def _added(old: Any, new: Any, key: str, what: str) -> list[Any]:
    """The members that the array under this key has gained. It must keep the others in their order."""
    old_numbers = [_number(member) for member in _members(old[key])] if key in old else []
    new_members = _members(new[key]) if key in new else []
    kept_numbers = [_number(member) for member in new_members if _number(member) in old_numbers]
    _require(kept_numbers == old_numbers, what)
    return [member for member in new_members if _number(member) not in old_numbers]


def _is_invisible(mark: Any) -> bool:
    x1, y1, x2, y2 = map(float, mark["/Rect"])
    return bool(mark["/Subtype"] == "/Widget" and x1 == x2 and y1 == y2)


def _check_mark(mark: Any, page_box: Any, page_number: int) -> None:
    x1, _, x2, _ = map(float, mark["/Rect"])
    is_invisible = _is_invisible(mark)
    is_in_margin = max(x1, x2) <= _BLANK_MARGIN or min(x1, x2) >= float(page_box[2]) - _BLANK_MARGIN
    if not is_invisible and not is_in_margin:
        raise Changed(f"a mark lies over page {page_number}, where it could hide or imitate a figure")
    is_plain = mark["/Subtype"] in _MARK_KINDS and set(mark) <= _MARK_KEYS
    if mark["/Subtype"] == "/Widget":
        is_plain = is_plain and mark.get("/FT") == "/Sig" and "/V" in mark
    if not is_invisible:
        # Without an appearance of its own, or with other flags, a reader decides how far the mark reaches.
        has_appearance = "/AP" in mark and set(mark["/AP"]) == {"/N"} and isinstance(mark["/AP"]["/N"], StreamObject)
        is_plain = is_plain and has_appearance and not mark.get("/F", 0) & ~(_PRINTED | _LOCKED)
    if not is_plain:
        raise Changed(f"page {page_number} has an annotation that could alter what it shows")


def _check_catalog(stamped: Any, later: Any) -> None:
    _require(_number(stamped.trailer.raw_get("/Root")) == _number(later.trailer.raw_get("/Root")), "the catalog")
    may_differ = {"/AcroForm", "/DSS", "/Extensions", "/Version", "/Metadata"}
    _require(_same_entries(stamped.root, later.root, may_differ), "the catalog, which lists the pages and attachments")
    if "/DSS" in later.root:
        _require(set(later.root["/DSS"]) <= {"/Type", "/Certs", "/OCSPs", "/CRLs", "/VRI"}, "the validation data")


def _check_properties(stamped: Any, later: Any) -> None:
    is_info_kept = _same_entries(stamped.trailer["/Info"], later.trailer["/Info"], {"/ModDate", "/Producer"})
    _require(is_info_kept and _xmp(stamped) == _xmp(later), "the document's properties")


def _check_form(stamped: Any, later: Any, timestamps: Collection[list[int]]) -> None:
    form = later.root["/AcroForm"]
    _require(set(form) <= {"/Fields", "/SigFlags", "/DA", "/DR"}, "the form")
    _check_only_timestamps_added(stamped.root["/AcroForm"], form, "/Fields", timestamps, "the form's fields")


def _check_seal_box(stamped: Any, later: Any) -> None:
    widget = seal_widget(stamped)
    old = widget.get_object()
    new = _object(later, widget.idnum)
    is_shown = new["/F"] in (_PRINTED, _PRINTED | _LOCKED) and set(new["/AP"]) == {"/N"}
    _require(_same_entries(old, new, _SEAL_KEYS) and is_shown, "the seal's box")


def _check_first_page(stamped: Any, later: Any, timestamps: Collection[list[int]]) -> None:
    page = seal_widget(stamped).get_object().raw_get("/P")
    old = page.get_object()
    new = _object(later, page.idnum)
    _require(_same_entries(old, new, _may_differ_on_page(old, new)), "the first page")
    _check_only_timestamps_added(old, new, "/Annots", timestamps, "the first page's annotations")


def _may_differ_on_page(old: Any, new: Any) -> set[str]:
    may_differ = {"/Annots"}
    # A signing program may spell out an entry that the page left at its default.
    for key, default in {"/Rotate": 0, "/CropBox": old["/MediaBox"]}.items():
        if key in new and _same(default, new[key]) and key not in old:
            may_differ.add(key)
    return may_differ


def _check_other_objects(stamped: Any, later: Any, checked_pages: Collection[Any] = ()) -> None:
    """Any other object of the stamped report that was written again must be the same, but for the seal's appearance."""
    widget = seal_widget(stamped)
    field = widget.get_object()
    checked = [
        stamped.trailer.raw_get("/Root"),
        stamped.trailer.raw_get("/Info"),
        widget,
        field.raw_get("/P"),
        stamped.root.raw_get("/AcroForm"),
        stamped.root.raw_get("/Metadata"),
        *checked_pages,
    ]
    replaceable = {_number(reference) for reference in checked} | _reachable(field.raw_get("/AP"))
    for number in _written(stamped, later) - replaceable:
        if number < stamped.trailer["/Size"]:
            _require(_is_kept(stamped, later, number), "the pages or attachments")


def check_seal_kept(sealed: Any, later: Any) -> None:
    """Raises Changed if the seal's field, its signature or its appearance was changed after sealing."""
    widget = seal_widget(sealed)
    field = widget.get_object()
    parts = {widget.idnum, field.raw_get("/V").idnum}
    parts |= _reachable({key: field.raw_get(key) for key in field if key not in ("/P", "/V")})
    _require(all(_is_kept(sealed, later, number) for number in parts & _written(sealed, later)), "the seal")


def check_adds_validation_data(signed: Any, later: Any) -> None:
    """Raises Changed unless `later` adds validation data.

    That is the one thing that may follow the last signature: Acrobat saves revocation data there.
    """
    # dict.get leaves a reference unresolved, so that its own number is counted.
    old = _reachable(dict.get(signed.root, "/DSS"))
    new = _reachable(dict.get(later.root, "/DSS"))
    if not new - old:
        raise Changed("an unsigned update was appended")


def shows_notice(stamped: Any, sealed: Any) -> bool:
    """Whether the seal's box still looks as it did before it was signed."""
    old = seal_widget(stamped).get_object()["/AP"]["/N"]
    new = seal_widget(sealed).get_object()["/AP"]["/N"]
    return _same(old, new)


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise Changed(f"there is a difference in {what}")


def _check_only_timestamps_added(old: Any, new: Any, key: str, timestamps: Collection[list[int]], what: str) -> None:
    """The array must keep its members in their order, and may gain only the invisible fields of good timestamps."""
    for member in _added(old, new, key, what):
        field = member.get_object()
        _require(set(field) <= _TIMESTAMP_KEYS and field.get("/FT") == "/Sig" and "/V" in field, what)
        left, bottom, right, top = field["/Rect"]
        _require(left == right and bottom == top and field["/V"]["/ByteRange"] in timestamps, what)


def _number(value: Any) -> int | None:
    """The object number of a reference of generation 0, and None for anything else."""
    return value.idnum if isinstance(value, IndirectObject) and value.generation == 0 else None


def _members(array: Any) -> list[Any]:
    """An array's members, with references left unresolved."""
    return [array.raw_get(index) for index in range(len(array))]


def _object(reader: Any, number: int) -> Any:
    return reader.get_object(Reference(number, 0, reader))


def _written(before: Any, after: Any) -> set[int]:
    """The numbers of the objects that the revisions after `before` write."""
    numbers: set[int] = set()
    for revision in range(before.xrefs.total_revisions, after.xrefs.total_revisions):
        numbers.update(reference.idnum for reference in after.xrefs.explicit_refs_in_revision(revision))
    return numbers


def _is_kept(before: Any, after: Any, number: int) -> bool:
    if any(reader.xrefs[Reference(number, 0)] is None for reader in (before, after)):
        return False
    old = _object(before, number)
    new = _object(after, number)
    # A freed number can come back with a higher generation, which some readers take for the same object.
    sections = (after.xrefs.get_xref_data(revision) for revision in range(after.xrefs.total_revisions))
    return _same(old, new) and not any(number in section.freed for section in sections)


def _reachable(value: Any) -> set[int]:
    """The numbers of all the objects that a value leads to.

    Raises at a reference to nothing, which a later update could fill in.
    """
    found: set[int] = set()
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, IndirectObject):
            _require(value.generation == 0, "the file's structure")
            if value.idnum not in found:
                found.add(value.idnum)
                waiting.append(value.get_object())
        elif isinstance(value, dict):
            waiting += dict.values(value)
        elif isinstance(value, list):
            waiting += _members(value)
    return found


def _same_entries(old: Any, new: Any, may_differ: Collection[str] = ()) -> bool:
    keys = set(old) - set(may_differ)
    return keys == set(new) - set(may_differ) and all(_same(old.raw_get(key), new.raw_get(key)) for key in keys)


def _same(old: Any, new: Any) -> bool:
    """Compares by value, since a signing program writes again what it touches.

    A reference is compared by its number only; its target is compared separately.
    """
    if isinstance(old, IndirectObject):
        return _number(old) == _number(new)
    if isinstance(new, IndirectObject):
        new = new.get_object()
    if isinstance(old, StreamObject) or isinstance(new, StreamObject):
        is_stream = isinstance(old, StreamObject) and isinstance(new, StreamObject)
        return is_stream and old.encoded_data == new.encoded_data and _same_entries(old, new, {"/Length"})
    if isinstance(old, dict):
        return isinstance(new, dict) and _same_entries(old, new)
    if isinstance(old, list):
        if not isinstance(new, list) or len(old) != len(new):
            return False
        pairs = zip(_members(old), _members(new), strict=True)
        return all(_same(old_member, new_member) for old_member, new_member in pairs)
    if isinstance(old, int | Decimal) and isinstance(new, int | Decimal):
        return abs(float(old) - float(new)) < 0.001  # Acrobat rounds to about that.
    return type(old) is type(new) and (isinstance(old, NullObject) or bool(old == new))


def _xmp(reader: Any) -> set[tuple[str, str]]:
    """The statements of the XMP metadata, less those that every program rewrites on saving."""
    stream = reader.root["/Metadata"]
    _require(len(stream.data) <= _MAX_XMP_BYTES, "the document's properties")
    statements = set()
    for description in fromstring(stream.data, forbid_dtd=True).iterfind(f".//{_RDF}RDF/{_RDF}Description"):
        statements |= set(description.attrib.items())
        for element in description:
            words = "".join(element.itertext()).split()
            statements.add((element.tag, " ".join(words)))
    return {(name, text) for name, text in statements if text and not _XMP_BOOKKEEPING.search(name)}
