import json

import pytest

from gustline import InvalidRequest
from gustline.core.json_text import MAX_REQUEST_BYTES, canonical_json
from gustline.engine.dispatch import answer
from gustline.spreadsheets import merging, read_batch
from tests.gustline.spreadsheets.batches import OFFICE, refusal_of, request_of, rows_of
from tests.support.buildings import ROOT, example


def batch(**body):
    return rows_of(json.dumps(body), defaults=None)


def test_jobs_merge_deeply_over_their_defaults():
    job = {"site": {"exposure": None, "wind_speed": 130, "ground_elevation": None}}
    first, second = batch(defaults=OFFICE, jobs=[job, {}])
    # A null that removes no default stays, and the engine refuses it.
    assert first.request["site"] == {"wind_speed": 130, "risk_category": "II", "ground_elevation": None}
    assert (second.number, second.request) == (2, OFFICE)
    assert first.request["structure"] is not second.request["structure"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_json_as_powershell_sends_it(encoding):
    assert request_of(json.dumps({"jobs": [OFFICE]}).encode(encoding), defaults=None) == OFFICE


def test_a_job_may_be_a_comparison():
    (row,) = batch(jobs=[example("compare-earthquake")])
    assert (row.request, row.faults) == (example("compare-earthquake"), ())


def test_the_example_sweep_is_the_product_of_its_lists():
    rows = rows_of((ROOT / "examples/batches/sweep.json").read_bytes(), defaults=None)
    assert len({row.variant for row in rows}) == 3 * 2 * 2
    assert rows[6].variant == "site.wind_speed=120; site.exposure=C; structure.eave_height=16"
    assert rows[6].request["site"] == {"risk_category": "II", "wind_speed": 120, "exposure": "C"}
    assert answer(rows[6].request)["values"]["V"] == 120


def test_a_sweep_runs_over_each_job_and_into_its_lists():
    jobs = [{"components": [{"name": "Girt", "span": 1}], "site": {"ground_elevation": 9}}, {}]
    rows = batch(defaults=OFFICE, jobs=jobs, sweep={"components.1.span": [10, 20], "site.ground_elevation": [None]})
    assert [row.request["components"] for row in rows[:2]] == [[{"name": "Girt", "span": span}] for span in (10, 20)]
    assert rows[0].request["site"] == OFFICE["site"]
    assert [len(row.faults) for row in rows] == [0, 0, 1, 1]


def test_a_bad_job_is_a_bad_row_that_can_still_be_stored():
    jobs = [7, {"site": {"wind_speed": float("nan")}}, {"\ud800": "\udc00"}, {"a": [0] * 60_000}, OFFICE]
    rows = batch(jobs=jobs)
    assert [row.faults[0].pointer if row.faults else None for row in rows] == ["", "/site/wind_speed", "", "", None]
    assert all(len(canonical_json([row.request, row.faults])) < MAX_REQUEST_BYTES for row in rows)


def test_shared_bare_numbers_never_change_their_units():
    own = {"units": "SI", "site": {"wind_speed": 50}, "structure": {"length": 9, "width": 9, "eave_height": 9}}
    rows = batch(defaults=OFFICE, jobs=[{}, {"units": "si"}, own])
    assert [[fault.pointer for fault in row.faults] for row in rows] == [[], ["/site/wind_speed"], []]

    def failing(shared, *systems, **body):
        return [bool(row.faults) for row in batch(defaults=shared, jobs=[{"units": each} for each in systems], **body)]

    assert failing({"site": {"wind_speed": "60"}}, "us", "si") == [True, True]
    assert failing({"site": {"wind_speed": 60}}, "si", "si") == [False, False]
    assert failing({"site": {"wind_speed": "60 m/s"}, "structure": {"roof": {"slope": 9}}}, "us", "si") == [False] * 2
    assert failing({"units": "us"}, "us", "si", sweep={"site.wind_speed": [60]}) == [False, True]
    assert failing({"units": "us", "speed": {"value": 60}}, "si") == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"jobs": [{"units": "us", "units": "si"}]}', "appears twice"),
        ('{"jobs": [{}', "Not valid JSON"),
        ('// Sheds\n{"jobs": [{}]}', "Not valid JSON"),
        ('{"jobs": []}', "no jobs"),
        ('{"jobs": {}}', "Must be a list"),
        ('{"job": [{}]}', "Unknown field"),
        ('{"jobs": [{}], "defaults": []}', "must be a JSON object"),
        ('{"sweep": {"site.wind_speed": 100}}', "Must be a list"),
        ('{"sweep": {"units": ["us", "si"]}}', "cannot be swept"),
        ('{"sweep": {"components.0.span": [1]}}', "from 1"),
        ('{"sweep": {"site": [{}], "site.exposure": ["B"]}}', "swept twice"),
        (json.dumps({"sweep": {name: list(range(100)) for name in "abcde"}}), "10000000000 rows"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_of_the_whole_body(text, cause):
    assert cause in refusal_of(text)


def test_defaults_cannot_multiply_without_bound(monkeypatch):
    monkeypatch.setattr(merging, "MAX_BATCH_BYTES", 2**20)
    assert "over 1 MiB" in refusal_of(json.dumps({"defaults": {"a": "x" * 100_000}, "jobs": [{}] * 11}))


def test_a_flood_of_values_is_refused_before_it_is_parsed():
    with pytest.raises(InvalidRequest, match="3000000 values"):
        read_batch(b'{"jobs":[' + b"{}," * 1_600_000 + b"not JSON")
