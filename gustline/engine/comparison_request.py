"""A comparison's request, and the single requests that it stands for."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from marshmallow import ValidationError, validates_schema

from gustline.core.errors import Fault, InvalidRequest
from gustline.core.units import UNIT_SYSTEMS, US, UnitSystem
from gustline.engine.registry import STANDARDS
from gustline.schema.fields import Choice, Described, Flag, Many, Part, Quantity, Section, Text, as_sent, load
from gustline.schema.framing import FramedBuilding
from gustline.schema.request import Request
from gustline.wind.speeds import GivenBasis, return_period_field

MAX_ENTRIES = 16
_OWN_PARTS = ("site", "options", "overrides")


class _PassedOn(Described):
    """A part that is passed on unread, to each standard's own schema."""

    def __init__(self, label: str, description: str, kind: type[Any] = dict, **options: Any) -> None:
        super().__init__(label, description, **options)
        self._kind = kind

    def allowed(self) -> str:
        return "an object" if self._kind is dict else "a list"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "object" if self._kind is dict else "array"}

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if not isinstance(value, self._kind):
            raise ValidationError(f"Must be {self.allowed()}.")
        return value


class SharedSpeed(GivenBasis):
    value = Quantity("Speed", "speed", 10, 400, "At 10 m over open country.", required=True)
    return_period = return_period_field(required=True)
    source = Text("Source of the speed")


class Entry(Section):
    standard = Choice("Standard", STANDARDS, required=True)
    label = Text("Label", "By default the standard's title.", max_length=40)
    site = _PassedOn("Site", "As in a single request. With a shared speed, it leaves its own out.", required=True)
    own_speed = Flag("Own speed", "Do not take the shared speed: the site has a region or a pressure of its own.")
    structure = _PassedOn("Structure", "What only this standard asks of the structure.")
    options = _PassedOn("Options", "As in a single request.")
    overrides = _PassedOn("Overrides", "As in a single request.")


class ComparisonRequest(Request):
    elsewhere = {  # noqa: RUF012
        "opening_schedule": "Each standard has zones of its own, so a schedule is for one standard. Remove it."
    }

    structure = _PassedOn("Structure", "As in a single request, with only the fields that all share.", required=True)
    components = _PassedOn("Components", "As in a single request.", list)
    speed = Part(SharedSpeed)
    standards = Many("Standards", Part(Entry), MAX_ENTRIES, fewest=2, required=True)

    @validates_schema
    def _one_structure(self, comparison: dict[str, Any], **_: Any) -> None:
        shared = {*comparison["structure"], *FramedBuilding().fields}
        faults = {
            index: {"structure": {name: ["All the standards share this. Give it in the shared structure alone."]}}
            for index, entry in enumerate(comparison["standards"])
            for name in shared & entry.get("structure", {}).keys()
        }
        if faults:
            raise ValidationError({"standards": faults})

    @validates_schema
    def _no_drawing_sheet(self, comparison: dict[str, Any], **_: Any) -> None:
        if comparison["report"].get("drawing_sheet"):
            raise ValidationError({"report": {"drawing_sheet": ["The sheet is for one standard. Remove it."]}})


SCHEMA = ComparisonRequest()


class Member(NamedTuple):
    """One standard's request."""

    position: int
    label: str
    request: dict[str, Any]
    own_structure: Mapping[str, Any]
    takes_shared_speed: bool

    def fault(self, fault: Fault) -> Fault:
        """The same fault, pointing into the comparison."""
        _, part, name, *rest = (*fault.pointer.split("/"), "", "")
        detail = f"Under {self.label}: {fault.detail}"
        if self.takes_shared_speed and part == "site" and name.startswith("wind_speed"):
            inner = {"wind_speed": "value", "wind_speed_source": "source"}.get(name, rest[0])
            return Fault(f"/speed/{inner}".rstrip("/"), detail)
        if part == "components" or (part == "structure" and self._is_shared(name)):
            return Fault(fault.pointer, detail)
        return Fault(f"/standards/{self.position}{fault.pointer}", detail)

    def _is_shared(self, name: str) -> bool:
        """Whether a field of the structure belongs in the shared structure, and not in this standard's entry."""
        was_shared = name in self.request["structure"] and name not in self.own_structure
        return was_shared or name in FramedBuilding().fields


def is_comparison(document: Any) -> bool:
    return "standards" in as_sent(document) and "standard" not in document


def read_comparison(document: Any) -> tuple[dict[str, Any], UnitSystem, list[Member]]:
    units = UNIT_SYSTEMS.get(str(as_sent(document).get("units", "")).strip().lower(), US)
    loaded = load(SCHEMA, document, units)
    members = list(_members(document, loaded))
    if "speed" in loaded and not any(member.takes_shared_speed for member in members):
        raise InvalidRequest(Fault("/speed", "Every standard has a speed of its own, so this does nothing. Remove it."))
    return loaded, units, members


def _members(document: Mapping[str, Any], loaded: Mapping[str, Any]) -> Iterator[Member]:
    labels: list[str] = []
    for index, entry in enumerate(loaded["standards"]):
        standard = STANDARDS[entry["standard"]]
        own = entry.get("structure", {})
        label = entry.get("label") or standard.title
        if label in labels:
            label = f"{label} ({index + 1})"
        labels.append(label)
        request = {"standard": standard.id, "units": loaded["units"], "structure": loaded["structure"] | own}
        request |= {part: entry[part] for part in _OWN_PARTS if part in entry}
        if "include" in loaded:
            request["include"] = loaded["include"]
        if "components" in loaded and "components" in standard.schema.fields:
            request["components"] = loaded["components"]
        has_own = entry.get("own_speed") or "wind_speed" in entry["site"] or standard.speed_basis is None
        takes_shared = "speed" in loaded and not has_own
        if takes_shared:
            request["site"] = entry["site"] | _as_site_fields(document["speed"])
        yield Member(index, label, request, own, takes_shared)


def _as_site_fields(shared_speed: Mapping[str, Any]) -> dict[str, Any]:
    basis = dict(shared_speed)
    fields = {"wind_speed": basis.pop("value")}
    if "source" in basis:
        fields["wind_speed_source"] = basis.pop("source")
    return fields | {"wind_speed_basis": basis}
