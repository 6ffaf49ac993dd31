"""A project's page: its calculations and their revisions."""

from typing import Any

from flask import Blueprint, render_template
from marshmallow import fields

from gustline.backend.store.search_index import Project
from service.actions.search import project_calculations
from service.auth.access import needs
from service.core.problems import Problem
from service.http.queries import JobFilterSchema
from service.web.listing import caller_names, filters, wording

blueprint = Blueprint("projects", __name__, url_prefix="/projects")
blueprint.context_processor(wording)


class ProjectQuerySchema(JobFilterSchema):
    number = fields.String()
    name = fields.String()


@blueprint.get("")
@needs("viewer")
def show() -> Any:
    """The project is named in the query, since its number or name may hold any character."""
    asked = filters(ProjectQuerySchema(only=["number", "name", "limit", "cursor"]))
    project = Project(asked.typed.get("number", ""), asked.typed.get("name", ""))
    if not any(project):
        raise Problem(422, "invalid-request", "Give a project's number or name, or open the project from Jobs.")
    calculations, cursor = ([], None) if asked.faults else project_calculations(project, asked.query)
    if not (calculations or asked.faults or "cursor" in asked.query):
        raise Problem(404, "no-such-job", "There is no job in this project. Its jobs may have expired.")
    page = render_template(
        "web/project.html", asked=asked, project=project, calculations=calculations, cursor=cursor, names=caller_names()
    )
    return page, asked.status_code
