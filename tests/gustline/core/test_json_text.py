import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gustline.core.json_text import compact_json

PLAIN = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()


@given(st.lists(PLAIN | st.dictionaries(st.text(), PLAIN)))
def test_compact_json_reads_back_exactly(document):
    assert repr(json.loads(compact_json(document))) == repr(document)


@pytest.mark.parametrize("value", [math.nan, -math.nan, math.inf, -math.inf, "\ud800"])
def test_compact_json_refuses_what_json_cannot_hold(value):
    with pytest.raises(ValueError, match=r"Out of range|surrogates"):
        compact_json({"rows": [{"pressure": value}]})
