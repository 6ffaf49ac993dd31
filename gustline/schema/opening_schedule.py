"""The schedule of windows and doors. It plays no part in the enclosure, which `structure.openings` decides."""

from typing import Any

from marshmallow import validates_schema

from gustline.schema.fields import Many, Part, Quantity, Section, Text, as_sent, needed, raise_any
from gustline.schema.request import MAX_HEIGHT_FT, offset_field, wall_field

MAX_SCHEDULED = 500


class ScheduledOpening(Section):
    mark = Text("Mark", max_length=20, required=True)
    description = Text("Description", max_length=60)
    width = Quantity("Width", "length", 0.25, 500, required=True)
    height = Quantity("Height", "length", 0.25, 200, required=True)
    zone = Text(
        "Zone", "A wall zone, or several with commas. With no zone and no offset, the worst one.", max_length=20
    )
    wall = wall_field()
    offset = offset_field("its left edge")
    sill = Quantity("Sill", "length", 0, MAX_HEIGHT_FT, "Above the ground, not the floor. By default the worst height.")
    effective_area = Quantity(
        "Effective area", "area", 0.01, 1e6, "Of one pane or leaf. By default, and at most, width × height."
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _offset_is_on_a_wall(self, _opening: dict[str, Any], original: Any, **_: Any) -> None:
        sent = as_sent(original)
        if "offset" in sent:
            raise_any(needed(self, sent, ["wall"], "with an offset"))


def opening_schedule_field() -> Many:
    description = "Each gets its pair of design pressures. They do not decide the enclosure or the internal pressure."
    return Many("Windows and doors", Part(ScheduledOpening), MAX_SCHEDULED, description)
