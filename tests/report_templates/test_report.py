import gc
import hashlib
import json
import os
import re
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pypdf import PdfReader

from gustline import InvalidRequest, calculate
from gustline.backend.settings import SettingError, Settings
from gustline.backend.signing.keys import StampKey
from gustline.core.json_text import canonical_json
from gustline.engine.dispatch import answer
from report_templates.glyphs import unprintable
from report_templates.letterhead import Letterhead
from report_templates.views.html import Stamp, report_html
from report_templates.views.typeset import formula
from tests.gustline.standards import FAMILIES, calculated, module
from tests.support import pdfs
from tests.support.buildings import EXAMPLES, building, example
from worker.report import stamped_report
from worker.report.pdf import lay_out

KEY = StampKey.generate()
JOB = "0123456789abcdef0123456789abcdef"
FIRM = Letterhead("Example Structural Engineers", "100 Example Avenue", base_url="http://wind.example")
TEXT_WIDTH = 504  # in points, on either paper


def render(request, letterhead=FIRM):
    return stamped_report(JOB, canonical_json(request), answer(request, check_text=unprintable), letterhead, KEY.pem)


@cache
def report(name, detail="standard", paper=None):
    options = {"detail": detail}
    if paper:
        options["paper"] = paper
    return render(example(name, report=options))


def report_text(name, detail="standard"):
    return " ".join(pdfs.pages(report(name, detail)))


def html_of(result):
    return report_html(result, FIRM, Stamp(JOB, fingerprint="", time=datetime.now(UTC), key_fingerprint=""))


def test_page_one_stands_alone():
    first = pdfs.pages(report("office"))[0]
    # qh = 0.00256 × 2.41 (35/2460)^(2/9.8) × exp(−0.0000362 × 650) × 115² = 33.46; zone 3: qh × 0.85 × (−3.6 − 0.18).
    for text in (
        "Example Structural Engineers",
        "Riverside office",
        "Example Engineer Example Checker A",
        "Basic wind speed V 115 mph",
        "89.1 mph",
        "Risk category II",
        "Exposure C",
        "±0.18",
        "33.46 psf",
        "−107.5",
        f"Job {JOB}",
        "Not sealed: for review",
        "checked against the printed standard",
    ):
        assert text in first


def test_warnings_and_overrides_are_on_page_one():
    overrides = {"Kd": {"value": 1, "reason": "Client specification"}}
    first = pdfs.pages(render(building(V=45, overrides=overrides, report={"detail": "summary"})))[0]
    assert 'If you meant "45 m/s"' in first
    assert "Kd is overridden to 1. Reason: Client specification" in first


def test_the_three_details():
    assert len(pdfs.pages(report("office", "summary"))) <= 2
    assert 4 <= len(pdfs.pages(report("office", "standard"))) <= 7
    assert "0.00256 × 1.012 × 1 × 0.9767 × 115²" in report_text("office", "standard")
    assert "Side wall: external" not in report_text("office", "standard")
    assert "Side wall: external" in report_text("office", "full")
    result = calculate(example("office", report={"detail": "full"}))
    html = html_of(result)
    assert all(step["name"] in html for step in result["steps"])


def test_a_summary_of_three_winds_a_parapet_and_a_component_has_two_pages():
    purlin = {"name": "Purlin", "span": 25, "width": 5}
    request = building(roof=("monoslope", 12), structure={"parapet_height": 15}, components=[purlin])
    pdf = render(request | {"report": {"detail": "summary"}})
    assert len(pdfs.pages(pdf)) == 2
    assert_well_laid_out(pdf)


@pytest.mark.parametrize(
    ("name", "paper", "size"),
    [("office", None, (612, 792)), ("hillside-house", None, (595, 842)), ("office", "a4", (595, 842))],
)
def test_paper(name, paper, size):
    boxes = [page.mediabox for page in PdfReader(BytesIO(report(name, paper=paper))).pages]
    assert {(round(box.width), round(box.height)) for box in boxes} == {size}


def assert_well_laid_out(pdf):
    """Every page is numbered, every word is inside the margins and clear of the others, and every font is ours."""
    pages = pdfs.pages(pdf)
    for number, (width, height, words) in enumerate(pdfs.word_boxes(pdf), start=1):
        assert f"Page {number} of {len(pages)}" in pages[number - 1]
        margin = (width - TEXT_WIDTH) / 2
        for text, left, top, right, bottom in words:
            assert margin - 1 <= left <= right <= width - margin + 1, (number, text)
            assert 20 <= top <= bottom <= height - 20, (number, text)
        assert_no_words_overlap(words, number)
    fonts = pdfs.poppler("pdffonts", pdf).splitlines()[2:]
    assert all(re.match(r"[A-Z]{6}\+Gustline-.* yes yes yes", font) for font in fonts), fonts


def assert_no_words_overlap(words, page_number):
    from_the_top = sorted(words, key=lambda word: word[2])
    for index, (text, left, top, right, bottom) in enumerate(from_the_top):
        nearby = from_the_top[index + 1 : index + 60]
        for other, other_left, other_top, other_right, other_bottom in nearby:
            overlap_across = min(right, other_right) - max(left, other_left)
            overlap_down = min(bottom, other_bottom) - max(top, other_top)
            assert overlap_across < 1.5 or overlap_down < 4, (page_number, text, other)


def one_of_each_kind():
    """The first example of each structure, and of each standard. TEST_ALL_REPORTS=1 renders them all."""
    if os.environ.get("TEST_ALL_REPORTS"):
        return EXAMPLES
    first_of_kind = {}
    for name in EXAMPLES:
        request = example(name)
        first_of_kind.setdefault(request["structure"]["type"], name)
        first_of_kind.setdefault(request.get("standard"), name)
    return sorted(set(first_of_kind.values()))


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_drawn_inside_its_figures(name):
    assert_drawn_inside_its_figures(answer(example(name), check_text=unprintable))


@pytest.mark.parametrize("name", one_of_each_kind())
def test_no_text_is_clipped_overlaid_or_in_a_host_font(name):
    assert_well_laid_out(report(name))


@pytest.mark.parametrize("detail", ["summary", "full"])
def test_a_comparison(detail):
    pdf = report("compare-earthquake", detail)
    assert_well_laid_out(pdf)
    first, *rest = pdfs.pages(pdf)
    assert all(text in first for text in ("CUBiC wind", "CUBiC earthquake", "at strength level", "Stand-ins are used"))
    assert all(text in " ".join(rest) for text in ("wind, A", "earthquake, B"))
    assert ("Soil factor" in " ".join(rest)) == (detail == "full")
    assert (len(rest) == 1) == (detail == "summary")


def test_the_longest_names_still_fit(tmp_path):
    Image.new("RGBA", (1600, 400), (20, 60, 90, 200)).save(tmp_path / "logo.png")
    firm = Settings(firm_name="W" * 100, firm_address="Long Street " * 16, firm_logo=tmp_path / "logo.png")
    longest = {
        "name": 200,
        "number": 40,
        "client": 200,
        "location": 200,
        "prepared_by": 80,
        "checked_by": 80,
        "revision": 40,
        "notes": 1000,
    }
    request = example("workshop", project={field: "W" * length for field, length in longest.items()})
    request["components"][0]["name"] = "W" * 80
    pdf = render(request, Letterhead.from_settings(firm))
    assert_well_laid_out(pdf)
    assert "Governing main-system loads" in pdfs.pages(pdf)[0]
    assert (720, 180) in [image.image.size for image in PdfReader(BytesIO(pdf)).pages[0].images]


def test_figures_are_vector_with_selectable_labels():
    pages = PdfReader(BytesIO(report("office"))).pages
    assert not any(image.is_displayed for page in pages[1:] for image in page.images)
    unspaced_text = "".join(report_text("office").split())
    assert all(label in unspaced_text for label in ("length90.0ft", "Velocitypressure(psf)", "Leftandrightwalls"))


def test_garbage_collection_resumes_after_a_render():
    render(example("site"))
    assert gc.isenabled()


def test_a_long_table_repeats_its_head():
    request = building(size=(200, 150, 700), structure={"storey_heights": [10] * 70, "natural_frequency": 1})
    storey_row = re.compile(r"\b(\d+) \1[0]\.0 ")  # a level, then its height, which is ten times its number
    storey_pages = [page for page in pdfs.pages(render(request)) if storey_row.search(page)]
    assert len(storey_pages) >= 3
    assert all("Force Shear Moment" in page for page in storey_pages)


def test_components_of_one_name_each_show_their_own_height():
    windows = [{"name": "Window", "surface": "wall", "effective_area": 20, "height": z} for z in (95, 15)]
    text = " ".join(pdfs.pages(render(building(size=(150, 120, 100), components=windows))))
    assert "Window at 95.0 ft" in text
    assert "Window at 15.0 ft" in text


def test_bookmarks_and_running_header():
    titles = [mark.title for mark in PdfReader(BytesIO(report("office"))).outline]
    assert titles[0] == "Summary"
    assert "Working" in titles[2]
    assert "Tables used and their evidence" in titles[-1]
    assert all(
        page.startswith("Example Structural Engineers 26-014 · Riverside office")
        for page in pdfs.pages(report("office"))[1:]
    )


def test_the_pdf_alone_can_be_run_again():
    reader = PdfReader(BytesIO(report("office")))
    (request,) = reader.attachments["request.json"]
    (result,) = reader.attachments["result.json"]
    assert json.loads(json.dumps(calculate(json.loads(request)))) == json.loads(result)
    assert f"Input {hashlib.sha256(request).hexdigest()[:32]}" in pdfs.pages(report("office"))[0]
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")


def test_the_stamp_signs_the_whole_file_and_the_seal_field_is_empty(tmp_path):
    pdf = report("office")
    verdict = pdfs.pdfsig(pdf, tmp_path)
    assert all(text in verdict for text in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached"))
    assert pdfs.stamp_status(pdf, KEY.certificate_pem).bottom_line
    assert "/V" not in PdfReader(BytesIO(pdf)).get_fields()["EngineerSeal"]


def test_tampering_shows(tmp_path):
    pdf = report("office")
    one_bit_changed = bytearray(pdf)
    one_bit_changed[pdf.index(b"stream") + 40] ^= 1
    assert "Digest Mismatch" in pdfs.pdfsig(bytes(one_bit_changed), tmp_path)
    assert "Not total document signed" in pdfs.pdfsig(pdf + b"\n% added\n", tmp_path)


def test_signing_the_seal_field_keeps_the_stamp_valid_and_removes_the_notice(tmp_path):
    (tmp_path / "engineer.pem").write_bytes(StampKey.generate().pem)
    engineer = signers.SimpleSigner.load(tmp_path / "engineer.pem", tmp_path / "engineer.pem", other_certs=[])
    writer = IncrementalPdfFileWriter(BytesIO(report("office")))
    metadata = signers.PdfSignatureMetadata(field_name="EngineerSeal")
    sealed = signers.sign_pdf(writer, metadata, engineer, existing_fields_only=True).getvalue()
    assert sealed.startswith(report("office"))
    assert pdfs.stamp_status(sealed, KEY.certificate_pem).bottom_line
    assert "Not sealed" not in " ".join(pdfs.pages(sealed))


def test_users_text_stays_text(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("private")
    markup = f'<link rel=attachment href="{secret.as_uri()}">'[:200]
    project = {"name": '"><b>{{ 7*7 }}</b> &amp; \\', "notes": markup, "client": "Zoë Αθήνα Київ"}
    pdf = render(building(project=project, components=[{"name": "<svg>Kd</svg>", "span": 9, "width": 2}]))
    text = " ".join(pdfs.pages(pdf))
    for typed in (project["name"], "<link rel=attachment", "Zoë Αθήνα Київ", "<svg>Kd</svg>"):
        assert typed in text
    reader = PdfReader(BytesIO(pdf))
    assert sorted(reader.attachments) == ["request.json", "result.json"]
    assert reader.metadata.title == f"Wind load calculation: {project['name']}"


def test_the_renderer_loads_no_file_even_if_markup_names_one(tmp_path):
    picture = tmp_path / "picture.png"
    Image.new("RGB", (4, 4)).save(picture)
    with pytest.raises(RuntimeError, match="may load nothing"):
        lay_out(f'<img src="{picture.as_uri()}">')


def test_a_character_that_the_font_lacks_is_named():
    with pytest.raises(InvalidRequest) as refusal:
        answer(building(V=-1, project={"client": "東 Tower"}), check_text=unprintable)
    faults = dict(refusal.value.faults)
    assert list(faults) == ["/site/wind_speed", "/project/client"]
    assert "U+6771" in faults["/project/client"]


@pytest.mark.parametrize("firm", [{"firm_name": "東"}, {"firm_name": "x" * 101}, {"firm_logo": Path("notes.txt")}])
def test_a_letterhead_that_would_not_print_is_refused(firm, tmp_path, monkeypatch):
    (tmp_path / "notes.txt").write_text("not a picture")
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SettingError, match="GUSTLINE_FIRM_"):
        Letterhead.from_settings(Settings(**firm))


def test_formulas_are_typeset():
    assert formula("2.41 × (z/zg)^(2/α)") == "2.41 × (z/z<sub>g</sub>)<sup>2/α</sup>"
    assert formula("sqrt(GCpi^2/x^αm)") == "√(GC<sub>pi</sub>²/x<sup>α<sub>m</sub></sup>)"


@pytest.mark.parametrize("family", FAMILIES)
def test_any_structure_can_be_drawn_inside_its_figures_in_the_bundled_font(family):
    samples = module(family, "samples")

    @settings(max_examples=getattr(samples, "EXAMPLE_COUNT", 150) // 6)
    @given(samples.requests(), st.sampled_from(["summary", "standard", "full"]))
    def check(request, detail):
        assert_drawn_inside_its_figures(calculated(request | {"report": {"detail": detail}}))

    check()


def assert_drawn_inside_its_figures(result):
    html = html_of(result)
    assert unprintable(html) == ""
    for markup in re.findall("<svg.*?</svg>", html):
        svg = ElementTree.fromstring(markup)
        _, _, width, height = map(float, svg.get("viewBox").split())
        points = [(text.get("x"), text.get("y")) for text in svg.iterfind("{*}text[@x]")]
        for path in svg.iterfind("{*}path"):
            points += re.findall(r"([-\d.]+) ([-\d.]+)", path.get("d"))
        assert all(0 <= float(x) <= width and 0 <= float(y) <= height + 0.5 for x, y in points), svg.get("aria-label")


def test_a_comparison_of_very_large_moments_fits():
    request = building(units="si", V=80, size=(300, 200, 270), structure={"natural_frequency": 1})
    standards = [{"standard": edition, "site": request["site"]} for edition in ("asce7-22", "asce7-16")]
    assert_well_laid_out(render({"units": "si", "structure": request["structure"], "standards": standards}))
