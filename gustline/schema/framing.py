"""A building's frames and end-wall posts, as every wind standard takes them."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from gustline.schema.fields import Choice, Many, Part, Quantity, Section, as_sent, request_units
from gustline.schema.request import MAX_PLAN_FT, BuildingShape

MAX_BAYS = 60
MAX_POST_BAYS = 40
_SUM_TOLERANCE = 0.001  # lets 3 × 6.667 m make 20 m


def _bay(label: str, description: str = "", **options: Any) -> Quantity:
    return Quantity(label, "length", 1, MAX_PLAN_FT, description, **options)


class Framing(Section):
    spacing = _bay("Frame spacing", "For line loads on frames that span the width. Or give bays.", common=True)
    bays = Many("Frame bays", _bay("Frame bay"), MAX_BAYS, "From the left end. They add up to the length.", fewest=1)
    base = Choice("Column bases", ["pinned", "fixed"], "For drawings and models. It changes no load.", default="pinned")
    post_spacing = _bay("End-wall post spacing", "Equal bays across the width. By default there are no posts.")
    post_bays = Many(
        "End-wall post bays", _bay("Post bay"), MAX_POST_BAYS, "From the front. They add up to the width.", fewest=1
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_layout(self, _frames: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if isinstance(original, Mapping) and ("spacing" in sent) == ("bays" in sent):
            # The fault is the section's and not a field's, or a form would mark that field as required of everyone.
            raise ValidationError("Give either the frames' spacing or a list of their bays.")
        if "post_spacing" in sent and "post_bays" in sent:
            raise ValidationError("Give either the posts' spacing or a list of their bays, not both.", "post_spacing")


class FramedBuilding(BuildingShape):
    """A building under a wind standard, which may ask for the loads on its frames."""

    frames = Part(Framing, common=True)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _bays_fill_the_plan(self, building: dict[str, Any], original: Any, **_: Any) -> None:
        frames = building.get("frames")
        if not frames:
            return
        sent = as_sent(original["frames"])
        faults = {}
        for prefix, side, most in (("", "length", MAX_BAYS), ("post_", "width", MAX_POST_BAYS)):
            spacing, bays = f"{prefix}spacing", f"{prefix}bays"
            if side not in building:
                continue
            if spacing in frames and (fault := _spacing_fault(frames[spacing], side, building[side], most)):
                faults[spacing] = [fault]
            is_whole_list = bays in frames and len(frames[bays]) == len(sent[bays])
            if is_whole_list and (fault := _bays_fault(frames[bays], side, building[side])):
                faults[bays] = [fault]
        if faults:
            raise ValidationError({"frames": faults})


def _text(length: float) -> str:
    return request_units.get().text(length, "length", 6)


def _spacing_fault(spacing: float, side: str, size: float, most: int) -> str | None:
    """A spacing that does not fit is never rounded: a closer one than the engineer's would lower every load."""
    count = max(round(size / spacing), 1)
    if count > most:
        return f"That makes {count} bays of the {side}, {_text(size)}. There may be at most {most}."
    if abs(count * spacing - size) > _SUM_TOLERANCE * size:
        return (
            f"{_text(spacing)} does not divide the {side}, {_text(size)}. Give a spacing that does, such as "
            f"{_text(size / count)}, or list the bays."
        )
    return None


def _bays_fault(bays: list[float], side: str, size: float) -> str | None:
    if abs(sum(bays) - size) > _SUM_TOLERANCE * size:
        return f"They add up to {_text(sum(bays))}, and must equal the {side}, {_text(size)}."
    return None
