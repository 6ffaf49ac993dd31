"""A job's drawings, models and tables for other programs: one route for each format."""

from flask import Response, jsonify, url_for
from flask_smorest import Blueprint

from gustline.exports import FORMATS, Format, formats_for
from service.actions.exports import export_job, standing
from service.actions.jobs import find_job, job_result
from service.api import openapi, schemas
from service.auth.access import needs
from service.http.downloads import attachment, job_file_name

_NO_JOB = {"404": openapi.problem("There is no such job.")}
_NO_RESULT = {"409": openapi.problem("The job has no result, yet or at all.")}
_CANNOT_GIVE = {
    "409": openapi.problem("The job has no result, or one that cannot give this file. It says what to add.")
}

blueprint = Blueprint("exports", __name__, url_prefix="/v1/jobs", description="Files for other programs.")


@blueprint.route("/<job_id>/exports", methods=["GET"])
@needs("viewer")
@blueprint.doc(responses=_NO_JOB | _NO_RESULT)
@blueprint.response(200, schemas.ExportsSchema)
def index(job_id: str) -> Response:
    """List the files that a job can give"""
    job = find_job(job_id)
    files = [
        {
            "name": known.name,
            "ending": known.ending,
            "media_type": known.media_type,
            "description": known.description,
            "link": url_for(f"exports.{known.key}", job_id=job.id),
        }
        for known in formats_for(job_result(job))
    ]
    return jsonify({"exports": files, "notice": standing(job).notice or None})


def _add_route(known: Format) -> None:
    @blueprint.route(f"/<job_id>/{known.name}", methods=["GET"], endpoint=known.key)
    @needs("viewer")
    @blueprint.doc(
        summary=f"Download a job's {known.name}",
        responses=_NO_JOB | _CANNOT_GIVE | {"200": openapi.content(known.description, known.media_type)},
    )
    def download(job_id: str) -> Response:
        job = find_job(job_id)
        name = job_file_name(job, standing(job).marked(known.ending))
        return attachment(export_job(job, known), known.media_type, name)


for _format in FORMATS:
    _add_route(_format)
