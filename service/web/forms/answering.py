"""A form as a page, and the answers that its script asks for as one types."""

import re
import secrets
from collections.abc import Callable
from typing import Any

from flask import render_template, request

from gustline import STANDARDS, InvalidRequest
from gustline.core.errors import MAX_FAULTS
from service.core.context import context
from service.web.forms import editing, pasting
from service.web.forms.drafts import holds_something, posted, request_of
from service.web.forms.editing import Edited
from service.web.forms.kinds import Calculation, Comparison, Form
from service.web.forms.nodes import arranged

Reply = dict[str, Any]


def _template_context(form: Form) -> dict[str, Any]:
    saved = context().sites.all() if isinstance(form, Calculation | Comparison) else []
    named = {site.id: f"{site.name} ({STANDARDS[site.standard].title})" for site in saved}
    return {
        "form": form,
        "sites": named,
        "arranged": arranged,
        "holds_something": holds_something,
        "in_words": in_words,
    }


def page(template: str, form: Form, **more: Any) -> str:
    return render_template(template, page_key=secrets.token_hex(12), **_template_context(form), **more)


def reply(kind: type[Form], respond: Callable[[Form, Any], Reply]) -> Reply:
    """Does what the posted form's `action` asks, and then hands the form and its request to `respond`."""
    action = request.form.get("action", "")
    paste = pasting.Paste(request.form)
    form, notes, focus = _edited(kind(posted(request.form)), action, paste)
    try:
        answer = respond(form, request_of(form.tree, form.draft))
    except InvalidRequest as refusal:
        # A draft with faults is the usual state of a form, so they are an answer and no HTTP error.
        answer = {"faults": [(fault.pointer, in_words(fault.detail)) for fault in refusal.faults[:MAX_FAULTS]]}
    if action:
        answer["fields"] = render_template("web/form/fields.html", paste=paste, **_template_context(form))
        answer["notes"] = render_template("web/form/notes.html", notes=notes).strip()
        answer["focus"] = focus
    return answer


def in_words(detail: str) -> str:
    """Rewords a schema's message or help for the form, since it names fields as JSON does."""
    detail = re.sub(r"\b(?:options|site|structure)\.(?=[a-z])", "", detail.removeprefix("Query parameter: "))
    return re.sub(r"(?<=[a-z])_(?=[a-z])", " ", detail).replace(" to true", " to Yes")


def _edited(form: Form, action: str, paste: pasting.Paste) -> Edited:
    verb, _, subject = action.partition(" ")
    picked = request.form.get(f"pick {subject}", "")
    if verb in ("", "arrange", "restore"):
        return Edited(form)
    if verb == "switch":
        wanted = {name: request.form.get(f"choose {name}", current) for name, current in form.chosen.items()}
        return editing.switched(form, wanted)
    if verb == "paste":
        return paste.added_to(form)
    if verb == "clear":
        return pasting.cleared(form)
    if verb == "example":
        return editing.with_example(form, subject)
    if verb == "use" and isinstance(form, Calculation | Comparison):
        return editing.with_site(form, context().sites.get(picked))
    return editing.reshaped(form, verb, subject, picked)
