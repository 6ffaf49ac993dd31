"""The API's documents about people, engineers, seals and verification."""

from marshmallow import Schema, fields, validate

from gustline.backend.store.people import ROLES
from service.api.schemas import SealSchema, list_of, time_field
from service.http.queries import about


def _text(description: str = "", *, allow_none: bool = False) -> fields.String:
    return fields.String(required=True, allow_none=allow_none, **about(description))


def _flag(description: str = "") -> fields.Boolean:
    return fields.Boolean(required=True, **about(description))


def _nested_or_null(schema: type[Schema]) -> fields.Nested:
    return fields.Nested(schema, required=True, allow_none=True)


class _Named(Schema):
    name = _text()
    role = fields.String(required=True, validate=validate.OneOf(ROLES))


class PersonSchema(_Named):
    username = _text()
    is_disabled = _flag()
    issuer = _text("The OpenID Connect provider to which the account is bound. Empty if there is none.")
    subject = _text("Who they are at that provider.")
    created_at = time_field()


class CallerSchema(_Named):
    id = _text("As jobs and the audit log record it.")


class NoticesSchema(Schema):
    new_seals = fields.Integer(required=True)
    new_changes = fields.Integer(required=True)
    warnings = list_of(fields.String(), "Of password resets and recoveries in the last 30 days.")


class SessionSchema(Schema):
    token = _text()
    expires_at = time_field()
    person = fields.Nested(PersonSchema, required=True)
    notices = fields.Nested(NoticesSchema, **about("For an engineer: what is new in their name."))


class KeySchema(_Named):
    id = _text()
    created_at = time_field()
    revoked_at = time_field(allow_none=True)
    expires_on = _text("Its last day, in UTC.", allow_none=True)
    own_jobs_only = _flag()
    last_used_at = time_field("It may be up to five minutes behind.", allow_none=True)


class NewKeySchema(KeySchema):
    token = _text("Shown only now.")


class AuditEntrySchema(Schema):
    number = fields.Integer(required=True)
    at = time_field()
    by = _text()
    action = _text()
    subject = _text()
    details = fields.Dict(required=True)


class ChainedEntrySchema(AuditEntrySchema):
    hash = _text("SHA-256 of this entry and of the hash before it.")


class AuditHeadSchema(Schema):
    number = fields.Integer(required=True)
    hash = _text("It stands for the whole log up to this entry.")


class CertificateSchema(Schema):
    fingerprint = _text("SHA-256.")
    name = _text()
    subject = _text()
    issuer = _text()
    valid_from = time_field()
    valid_until = time_field()
    is_self_signed = _flag()


class OwnCertificateSchema(CertificateSchema):
    chains_to_authority = _flag("To one in GUSTLINE_AUTHORITIES_FILE. If not, `issuer` is only a claim.")
    is_certified = _flag("It also names this engineer.")
    objection = _text("Why it is not certified.")


class LicenceRecordSchema(Schema):
    jurisdiction = _text()
    number = _text()
    expires = _text("Its last day.")
    wording = _text()


class EngineerSchema(Schema):
    username = _text()
    name = _text()
    licences = list_of(fields.Nested(LicenceRecordSchema))
    has_image = _flag()
    key = _nested_or_null(OwnCertificateSchema)
    token = _nested_or_null(OwnCertificateSchema)
    former_licences = list_of(fields.Nested(LicenceRecordSchema), "Removed, but not free for another account.")
    recovered_at = time_field("When their passphrase was last recovered.", allow_none=True)


class CautionSchema(Schema):
    code = _text()
    message = _text()


class ReviewedDocumentSchema(Schema):
    job_id = _text()
    sha256 = _text()


class ReviewSchema(Schema):
    documents = list_of(fields.Nested(ReviewedDocumentSchema), "The reports that can be sealed.")
    warnings = list_of(fields.Nested(CautionSchema), "Each that any of them has, once. Overrides are among them.")
    codes = list_of(fields.String(), "What must be acknowledged.")


class SealedSchema(Schema):
    sealed = list_of(fields.String(), "Job ids.")
    already_sealed = list_of(fields.String(), "By you, in an earlier call that named the same hash.")


class SignerSchema(Schema):
    role = fields.String(required=True, validate=validate.OneOf(["stamp", "seal", "timestamp", "other"]))
    name = _text()
    certificate = fields.Nested(CertificateSchema, required=True)
    signed_at = time_field("By the signer's own clock.", allow_none=True)
    timestamped_at = time_field("By a timestamp authority under a listed authority.", allow_none=True)
    unconfirmed_timestamp_at = time_field("What any other timestamp claims.", allow_none=True)
    confirmed_issuer = _text("Null unless it was checked; `certificate.issuer` is only a claim.", allow_none=True)
    revocation = fields.String(required=True, validate=validate.OneOf(["good", "revoked", "unknown"]))
    intact = _flag()
    trusted = _flag("It is this installation's certificate, or a registered engineer's.")
    chains_to_authority = _flag("To one in GUSTLINE_AUTHORITIES_FILE.")


class VerifiedJobSchema(Schema):
    id = _text()
    on_record = _flag("This installation still has the job.")
    seal = _nested_or_null(SealSchema)
    superseded_by = _text(allow_none=True)
    revision_in_preparation = _text(allow_none=True)
    withdrawn_at = time_field(allow_none=True)


class DifferenceSchema(Schema):
    pointer = _text()
    printed = fields.Raw(required=True, allow_none=True)
    now = fields.Raw(required=True, allow_none=True)


class RecalculationSchema(Schema):
    same = _flag()
    printed_by = _text("The engine's version then.")
    count = fields.Integer(required=True)
    differences = list_of(fields.Nested(DifferenceSchema), "The first 200.")


class SealedPartSchema(Schema):
    length = fields.Integer(required=True, metadata={"description": "The file's first so many bytes were sealed."})
    sha256 = _text()


class VerificationSchema(Schema):
    added_to = _flag("Valid as sealed, then given a signature or a mark that hides nothing. `valid` is false.")
    sealed_part = _nested_or_null(SealedPartSchema)
    valid = _flag("Stamped here and unchanged; any seal is a registered engineer's, and stands.")
    sealed = _flag()
    changed = _flag()
    superseded = _flag()
    withdrawn = _flag()
    faults = list_of(fields.String(), "Why it is not valid.")
    signers = list_of(fields.Nested(SignerSchema))
    job = _nested_or_null(VerifiedJobSchema)
    recalculation = _nested_or_null(RecalculationSchema)
