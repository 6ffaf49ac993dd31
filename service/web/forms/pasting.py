"""Pasting a schedule of windows and doors into a form."""

from collections.abc import Mapping

from gustline.core.errors import Fault, InvalidRequest
from gustline.schema.opening_schedule import MAX_SCHEDULED
from gustline.spreadsheets.schedule import read_schedule
from service.web.forms.drafts import holds_something, unreadable
from service.web.forms.editing import Edited, Note
from service.web.forms.kinds import Form

_SCHEDULE = "opening_schedule"
_MOST_FAULTS_SHOWN = 8


class Paste:
    """The box that a schedule is pasted in. It keeps its text until that has been read."""

    def __init__(self, posted: Mapping[str, str]) -> None:
        self.text = posted.get("pick paste", "")
        self.unit = posted.get("pick paste-unit", "")
        self.decimal = posted.get("pick paste-decimal", "")
        self.faults: list[str] = []
        self.notes: list[str] = []

    def require_added(self) -> None:
        """Refuses to make a job that would lack the rows in the box."""
        if self.text.strip():
            detail = "What is pasted here has not been added. Add the pasted rows, or empty the box."
            raise InvalidRequest(Fault(f"/{_SCHEDULE}", detail))

    def added_to(self, form: Form) -> Edited:
        """The form with all of the pasted rows after its own; or, if any cannot be read, with none."""
        if _SCHEDULE not in form.tree.children:
            raise unreadable()
        rows = [row for row in form.draft.get(_SCHEDULE, []) if holds_something(row)]
        try:
            openings, notes = read_schedule(self.text, unit=self.unit, decimal=self.decimal)
        except InvalidRequest as refusal:
            self.faults = [fault.detail for fault in refusal.faults[:_MOST_FAULTS_SHOWN]]
            if more := len(refusal.faults) - len(self.faults):
                self.faults.append(f"And {more} more.")
            return Edited(form, focus=f"/{_SCHEDULE}")
        if len(rows) + len(openings) > MAX_SCHEDULED:
            self.faults = [f"A schedule has at most {MAX_SCHEDULED} rows, and this one already has {len(rows)}."]
            return Edited(form, focus=f"/{_SCHEDULE}")
        added = "Added 1 row." if len(openings) == 1 else f"Added {len(openings)} rows."
        # The next schedule may be written otherwise, so the choices go with the text.
        self.text = self.unit = self.decimal = ""
        self.notes = [added, *notes]
        filled = form.filled_from({**form.draft, _SCHEDULE: rows + openings})
        return Edited(filled, (Note(f"Windows and doors: {added.lower()}"),), focus=f"/{_SCHEDULE}")


def cleared(form: Form) -> Edited:
    emptied = form.filled_from({**form.draft, _SCHEDULE: None})
    return Edited(emptied, (Note("Removed all windows and doors."),), focus=f"/{_SCHEDULE}")
