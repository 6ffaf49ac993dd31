"""What holds for every format, and ETABS's table."""

import io
import json
import subprocess
import sys
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from pytest import approx  # noqa: PT013

from gustline import calculate
from gustline.engine.dispatch import answer
from gustline.exports import FORMATS, NotExportable, Origin, export, formats_for
from gustline.spreadsheets import result_xlsx
from tests.gustline.exports.reading import sheets_of
from tests.support.buildings import BOX, building, example, row
from tests.support.released import shed_result

OWN = (".saf.xlsx", ".ifc", ".s2k", ".etabs.xlsx")
NAMES = ["=1+1", "Roof, «main»"]
WHOLE = building(
    size=(40, 30, 24),
    site={"risk_category": "IV", "tornado_speed": 110},
    structure={"frames": {"spacing": 40}, "storey_heights": [12, 12], "storey_names": NAMES},
)


@pytest.fixture(scope="module")
def stored():
    return json.loads(json.dumps(calculate(WHOLE)))


def text_of(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with ZipFile(io.BytesIO(content)) as package:
        assert not any(b"<f>" in package.read(name) for name in package.namelist())
        return package.read("xl/sharedStrings.xml").decode()


@pytest.mark.parametrize("known", FORMATS, ids=lambda known: known.name)
def test_every_file_prints_that_its_job_is_not_current(known, stored):
    assert "SUPERSEDED" in text_of(export(stored, f"Hall{known.ending.upper()}", Origin("0" * 32, "SUPERSEDED.")))


@pytest.mark.parametrize(
    ("request_", "endings", "pointer"),
    [
        (BOX, OWN[:3], "/structure/frames"),
        (BOX, OWN[3:], "/structure/storey_names"),
        (example("billboard"), OWN, "/structure"),
        (example("cubic-seismic-house", include=["diaphragm_loads"]), OWN[3:], "/standard"),
        (example("compare-codes"), [known.ending for known in FORMATS], "/standards"),
    ],
)
def test_a_result_that_cannot_give_a_file_says_what_it_needs(request_, endings, pointer):
    result = answer(request_)
    for ending in endings:
        assert ending not in [known.ending for known in formats_for(result)]
        with pytest.raises(NotExportable) as refusal:
            export(result, ending)
        assert refusal.value.faults[0].pointer == pointer


def test_a_released_result_gives_each_file_that_it_offers_and_refuses_the_others():
    result = shed_result()
    for known in FORMATS:
        if known in formats_for(result):
            assert export(result, known.name)
        else:
            with pytest.raises(NotExportable, match="calculate again"):
                export(result, known.name)


@pytest.mark.parametrize("name", ["model.std", "model.xlsx", "modelifc", ""])
def test_an_unknown_ending_is_refused(name, stored):
    with pytest.raises(NotExportable, match=r"Give one of: .*\.saf\.xlsx"):
        export(stored, name)


@pytest.mark.slow
def test_a_library_is_imported_only_when_its_file_is_asked_for():
    program = f"""
import sys
import service.app, service.cli.main
from gustline import calculate, exports
result = calculate({WHOLE!r})
exports.formats_for(result)
imported = {{known.module for known in exports.FORMATS if "gustline.exports." + known.module in sys.modules}}
assert imported <= {{"sheet.svg", "sheet.text"}}  # which the job's page is drawn with
for ending in {(*OWN, ".svg", ".txt")!r}:
    exports.export(result, ending)
assert not {{"ezdxf", "ifcopenshell", "Pynite"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(("units", "labels"), [("us", "kip kip kip-ft ft ft"), ("si", "kN kN kN-m m m")])
def test_etabs_table_and_level_0_add_up_to_the_totals(units, labels):
    result = calculate(
        WHOLE | {"units": units, "site": WHOLE["site"] | {"wind_speed": "115 mph", "tornado_speed": "110 mph"}}
    )
    content = export(result, ".etabs.xlsx")
    sheets = sheets_of(content)
    headings, *floors = sheets["User Loads"]
    figures = [f"{key} ({unit})" for key, unit in zip(("Fx", "Fy", "Mz", "X", "Y"), labels.split(), strict=True)]
    assert list(headings) == ["Name", "NumberSets", "Reversible", "SetNumber", "Story", "Diaphragm", *figures]
    assert [floor[:6] for floor in floors[:2]] == [
        ("Wind 1 +X", 1, "No", 1, NAMES[1], "D1"),
        ("Wind 1 +X", None, None, 1, NAMES[0], "D1"),
    ]
    assert load_workbook(io.BytesIO(content))["User Loads"]["E3"].data_type == "s"
    for storm, loads in (("Wind", result), ("Tornado", result["tornado"])):
        name = f"{storm} 4 -X +Y -Mz"
        (ground,) = [each for each in sheets["Level 0"] if each[0] == name]
        assert "straight to the ground" in ground[-1]
        levels = [ground[2:5], *(floor[6:9] for floor in floors if floor[0] == name)]
        total = row(loads, "totals", case="4", direction="along_length")
        assert [sum(column) for column in zip(*levels, strict=True)] == approx(
            [-total["base_shear"], total["cross_shear"], -total["torsion"]]
        )


def test_the_results_workbook_has_the_diaphragm_loads():
    result = calculate(building(size=(40, 30, 24), structure={"storey_names": NAMES[:1]}))
    headings, ground, first, *_ = sheets_of(result_xlsx(result))["diaphragm_loads"]
    assert "straight to the ground" in ground[-1]
    cells = dict(zip(headings, first, strict=True))
    assert (cells["name"], cells["line_load_x (plf)"]) == (NAMES[0], approx(1000 * cells["force_x (kip)"] / 30))
