import json
import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from gustline.core.json_text import canonical_json, compact_json

PLAIN = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()


@given(st.lists(PLAIN | st.dictionaries(st.text(), PLAIN)))
def test_compact_json_reads_back_exactly(document):
    assert repr(json.loads(compact_json(document))) == repr(document)


@pytest.mark.parametrize("value", [math.nan, -math.nan, math.inf, -math.inf, "\ud800"])
def test_compact_json_refuses_what_json_cannot_hold(value):
    with pytest.raises(ValueError, match=r"Out of range|surrogates"):
        compact_json({"rows": [{"pressure": value}]})


@given(st.recursive(PLAIN, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=8))
@example({"b": [{}, [], [[]], 1e-07, 1e22, -0.0, 10**400], "a": {"é\u2028\x7f\x00": '\\"/😀'}})
def test_a_request_is_stored_and_fingerprinted_as_the_first_release_did(request_document):
    released = json.dumps(request_document, sort_keys=True, indent=2, ensure_ascii=False).encode() + b"\n"
    assert canonical_json(request_document) == released
