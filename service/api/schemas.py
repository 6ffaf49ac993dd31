"""The API's own documents. Requests and results belong to the engine."""

from typing import Any

from marshmallow import Schema, fields, validate

from gustline.backend.store.records import STATUSES
from gustline.schema.fields import Many, Section, Text
from service.http.queries import about


def time_field(description: str = "", **options: Any) -> fields.String:
    return fields.String(required=True, **about(description, format="date-time"), **options)


def list_of(member: Any, description: str = "") -> fields.List[Any]:
    return fields.List(member, required=True, **about(description))


class FaultSchema(Schema):
    pointer = fields.String(required=True, **about("JSON pointer to the field at fault."))
    detail = fields.String(required=True)
    row = fields.Integer(**about("In a batch: the sheet's row, or the place in `jobs` from 1."))
    column = fields.String(**about("The letter of the sheet's column."))
    heading = fields.String()


class ProblemSchema(Schema):
    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(FaultSchema))
    row = fields.Integer()


class CallbackSchema(Schema):
    url = fields.String(required=True)
    status = fields.String(required=True, validate=validate.OneOf(["waiting", "pending", "delivered", "failed"]))
    attempts = fields.Integer(required=True)
    error = fields.String(required=True, allow_none=True)


class ProjectSchema(Schema):
    name = fields.String(required=True)
    number = fields.String(required=True)


class SealSchema(Schema):
    username = fields.String(required=True)
    name = fields.String(required=True)
    jurisdiction = fields.String(required=True)
    licence_number = fields.String(required=True)
    sealed_at = time_field()
    reviewed_sha256 = fields.String(required=True, **about("Of the report before the seal was added."))
    acknowledged = list_of(fields.String(), "The codes of its warnings.")
    certificate = fields.String(required=True, **about("Its SHA-256."))
    is_self_signed = fields.Boolean(required=True)
    signed_with = fields.String(required=True, validate=validate.OneOf(["key", "token"]))
    policy = fields.String(**about("GUSTLINE_SEAL_POLICY at the time. Older seals lack this and the next two."))
    is_certified = fields.Boolean(**about("A listed authority had issued the certificate to this engineer."))
    recovered_at = fields.String(allow_none=True, **about("When the engineer's passphrase had last been recovered."))


class _Submitted(Schema):
    id = fields.String(required=True)
    status = fields.String(required=True, validate=validate.OneOf(STATUSES))
    fingerprint = fields.String(required=True, **about("SHA-256 of what is stored."))
    submitted_by = fields.String(required=True)
    created_at = time_field()
    started_at = time_field(allow_none=True)
    finished_at = time_field(allow_none=True)
    expires_at = time_field("It is kept at least until then. Null: until it is deleted.", allow_none=True)
    callback = fields.Nested(CallbackSchema, required=True, allow_none=True)
    links = fields.Dict(fields.String(), fields.String(), required=True)


class JobSchema(_Submitted):
    standard = fields.String(required=True)
    project = fields.Nested(ProjectSchema, required=True)
    batch = fields.String(required=True, allow_none=True)
    row = fields.Integer(required=True, allow_none=True)
    attempts = fields.Integer(required=True)
    calculated = fields.Boolean(required=True, **about("Its result is there, though its report may not be."))
    report_sha256 = fields.String(required=True, allow_none=True)
    error = fields.Nested(ProblemSchema, required=True, allow_none=True)
    seal = fields.Nested(SealSchema, required=True, allow_none=True)
    withdrawal = fields.Dict(
        fields.String(), fields.String(), required=True, allow_none=True, **about("at, by, reason")
    )
    supersedes = fields.String(required=True, allow_none=True)
    superseded_by = fields.String(required=True, allow_none=True)
    revision_in_preparation = fields.String(required=True, allow_none=True)


class BatchSchema(_Submitted):
    name = fields.String(required=True)
    reports = fields.Boolean(required=True)
    total = fields.Integer(required=True)
    counts = fields.Dict(fields.String(), fields.Integer(), required=True, **about("Rows, by each of the statuses."))
    calculated = fields.Integer(required=True, **about("Rows whose results are there, with or without their reports."))
    to_calculate = fields.Integer(required=True, **about("At 0, the summary has all its numbers and its bad rows."))
    sealed = fields.Integer(required=True)
    progress = fields.Float(required=True, **about("The share of rows that have ended."))
    seconds_left = fields.Integer(required=True, allow_none=True, **about("At the recent pace."))
    notes = list_of(fields.String(), "How the file was read.")


class _Page(Schema):
    next_cursor = fields.String(required=True, allow_none=True, **about("Null on the last page."))


class JobPageSchema(_Page):
    jobs = list_of(fields.Nested(JobSchema))


class BatchPageSchema(_Page):
    batches = list_of(fields.Nested(BatchSchema))


class JobIds(Section):
    ids = Many("Job ids", Text("Job id", max_length=64), 1000, required=True)


JOB_IDS = JobIds()


class StatusesSchema(Schema):
    jobs = list_of(fields.Nested(JobSchema))
    missing = list_of(fields.String())


class ExportSchema(Schema):
    name = fields.String(required=True, **about("The last part of its route."))
    ending = fields.String(required=True)
    media_type = fields.String(required=True)
    description = fields.String(required=True)
    link = fields.String(required=True)


class ExportsSchema(Schema):
    exports = list_of(fields.Nested(ExportSchema))
    notice = fields.String(required=True, allow_none=True, **about("Says that the job is superseded or withdrawn."))


class RowWarningSchema(Schema):
    row = fields.Integer(required=True)
    code = fields.String(required=True)
    message = fields.String(required=True)


class DryRunSchema(Schema):
    total = fields.Integer(required=True)
    valid = fields.Integer(required=True)
    invalid = fields.Integer(required=True)
    errors = list_of(fields.Nested(FaultSchema), "The first 1,000.")
    warnings = list_of(fields.Nested(RowWarningSchema), "Values that are legal but unlikely.")
    notes = list_of(fields.String())


class StandardSchema(Schema):
    id = fields.String(required=True)
    title = fields.String(required=True)
    structure_types = list_of(fields.String())
    procedures = list_of(fields.String())
    input_schema = fields.Dict(required=True, **about("JSON Schema of a request."))


class HealthSchema(Schema):
    status = fields.String(required=True)
    workers = fields.Integer()
