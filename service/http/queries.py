"""The query parameters that the routes and the pages take."""

from typing import Any

from marshmallow import Schema, fields, validate

from gustline import STANDARDS, spreadsheets
from gustline.backend.store.records import STATUSES
from gustline.core.units import UNIT_SYSTEMS


def about(description: str, **more: Any) -> dict[str, Any]:
    """The arguments that give a field its description in the OpenAPI document."""
    return {"metadata": {"description": description, **more}}


class Query(Schema):
    """Its refusal of an unknown parameter lists those that are allowed."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.error_messages["unknown"] = f"Unknown. Allowed: {', '.join(self.fields)}."


class PageSchema(Query):
    status = fields.String(validate=validate.OneOf(STATUSES))
    limit = fields.Integer(load_default=50, validate=validate.Range(1, 200))
    cursor = fields.String(
        validate=validate.Regexp(r"^[0-9]{1,15}$", error="Must be an earlier page's next_cursor."),
        **about("An earlier page's next_cursor."),
    )


class RowPageSchema(PageSchema):
    limit = fields.Integer(load_default=1000, validate=validate.Range(1, 1000))


class JobFilterSchema(PageSchema):
    q = fields.String(
        validate=validate.Length(max=500),
        **about(
            "Words or their beginnings, in any order, from the project's name, number, client or location; or a job's "
            "id, whole or its first 8 characters. With this, even empty, batches' rows are listed too."
        ),
    )
    in_batch = fields.Boolean(**about("True lists only batches' rows, and false only single jobs."))
    standard = fields.String(validate=validate.OneOf([*STANDARDS, "comparison"]))
    project = fields.String(**about("Part of the project's name or number, in any case."))
    sealed = fields.Boolean()
    submitted_by = fields.String()
    created_from = fields.Date(**about("Submitted on this day or later, in UTC."))
    created_to = fields.Date(**about("Submitted on this day or earlier, in UTC."))


class _CallbackOption(Query):
    callback_url = fields.String(validate=validate.Length(max=2000), **about("Is sent a signed POST at the end."))


class JobOptionsSchema(_CallbackOption):
    supersedes = fields.String(**about("The id of the job of which this is a revision."))


class BatchOptionsSchema(_CallbackOption):
    reports = fields.Boolean(load_default=True, **about("False gives numbers only."))
    dry_run = fields.Boolean(load_default=False, **about("Only check the rows; nothing is stored."))
    name = fields.String(validate=validate.Length(max=200), **about("By default the file's name."))
    defaults = fields.String(**about("A JSON object of fields that every row takes, unless it has its own."))
    encoding = fields.String(**about("Of a CSV file that is not Unicode, such as cp1251."))
    decimal = fields.String(**about("`point` or `comma`, where the file leaves it in doubt."))
    sheet = fields.String(**about("The worksheet to read."))


class TemplateSchema(Query):
    standard = fields.List(fields.String(validate=validate.OneOf(list(STANDARDS))), load_default=())
    units = fields.String(load_default="us", validate=validate.OneOf(list(UNIT_SYSTEMS)))
    type = fields.List(fields.String(), load_default=(), **about("Structure types. By default building."))


class ResultTableSchema(Query):
    table = fields.String(
        validate=validate.OneOf(spreadsheets.RESULT_TABLES), **about("By default all, one under another.")
    )


class AuditFilterSchema(Query):
    by = fields.String(**about("Who acted: a username, or `key` and a key's id."))
    action = fields.String(**about("Such as `report sealed`."))
    subject = fields.String(**about("Such as a job's id, which finds its downloads too."))
    logged_from = fields.Date(**about("Logged on this day or later, in UTC."))
    logged_to = fields.Date(**about("Logged on this day or earlier, in UTC."))


class AuditExportSchema(AuditFilterSchema):
    after = fields.Integer(load_default=0, validate=validate.Range(0, 10**12), **about("The last number read."))


class AuditQuerySchema(AuditExportSchema):
    limit = fields.Integer(load_default=1000, validate=validate.Range(1, 1000))


class VerificationQuerySchema(Query):
    recalculate = fields.Boolean(load_default=False, **about("Run the attached request again."))
