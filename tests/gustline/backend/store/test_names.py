"""Which names and licences count as one."""

import pytest

from gustline.backend.store.licences import licence_id
from gustline.backend.store.names import could_pass_for


@pytest.mark.parametrize(
    "other",
    [
        "EXAMPLE ORIGINAL",
        "Original, Example",
        "Dr. Example Q. Original, P.E.",
        "Example Original (Structures)",
        "Exarnple 0rigina1",
        "Exampel Originall",
        "\N{CYRILLIC CAPITAL LETTER IE}xample Óriginal",
        "ExampleOriginal",
        "E. Original",
    ],
)
def test_a_name_that_could_be_taken_for_the_engineer_s(other):
    assert could_pass_for(other, "Example Original")


@pytest.mark.parametrize("other", ["Example Colleague", "Another Original", "A. Original", "Another E. Original", "."])
def test_a_name_that_could_not(other):
    assert not could_pass_for(other, "Example Original")


@pytest.mark.parametrize(
    ("jurisdiction", "number"),
    [("FL", "12345"), ("State of Florida", "No. 012345"), ("Florida PE", "12345"), ("fl", "P.E. License #12-345")],
)
def test_one_licence_however_it_is_written(jurisdiction, number):
    assert licence_id(jurisdiction, number) == licence_id("Florida", "PE 12345")


def test_licences_that_differ():
    licences = [("CA", "C 12345"), ("CA", "S 12345"), ("CO", "C 12345"), ("CA", "C 123450"), ("CA", "12345")]
    assert len({licence_id(*licence) for licence in licences}) == len(licences)
