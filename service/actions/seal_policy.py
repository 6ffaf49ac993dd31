"""Which certificates may seal, and what has been checked of each."""

from typing import NamedTuple

from gustline.backend.signing.certificates import facts
from gustline.backend.signing.identity import is_issued_to, is_issued_under, is_same_name
from gustline.backend.store.names import could_pass_for
from gustline.backend.store.people import Person
from service.core.context import context
from service.core.problems import Problem


class Standing(NamedTuple):
    chains_to_authority: bool
    is_certified: bool  # it also names the engineer
    objection: str  # why it is not certified


def standing(person: Person, chain_pem: str) -> Standing:
    """Whether a listed authority vouches, at this moment, that the certificate is this engineer's."""
    if not is_issued_under(chain_pem, context().authorities):
        objection = "The certificate does not chain to an authority that this firm lists."
        return Standing(chains_to_authority=False, is_certified=False, objection=objection)
    licensed_name = _licensed_name(person)
    objection = ""
    if not is_issued_to(chain_pem, person.name):
        objection = f"The certificate names {facts(chain_pem)['name']}, and the account is that of {person.name}."
    elif not is_same_name(person.name, licensed_name):
        objection = (
            f"The account was licensed as {licensed_name}, and then renamed. "
            "The operator must confirm the new name, with `gustline people change --name`."
        )
    return Standing(chains_to_authority=True, is_certified=not objection, objection=objection)


def check_may_seal(person: Person, chain_pem: str) -> bool:
    """Refuses a certificate that the policy does not allow. Returns whether it is certified."""
    found = standing(person, chain_pem)
    if context().settings.seal_policy == "authority" and not found.is_certified:
        detail = f"Only a certificate that a listed authority has issued to you can seal here. {found.objection}"
        raise Problem(403, "not-certified", detail)
    _require_no_colleague_named(person, facts(chain_pem)["name"])
    return found.is_certified


def needs_revocation_answer() -> bool:
    """Whether a certificate is refused while its authority does not say that it is still good."""
    settings = context().settings
    if settings.revocation_check:
        return settings.revocation_check == "required"
    return settings.seal_policy == "authority"


def _require_no_colleague_named(person: Person, signer: str) -> None:
    """A PDF reader shows the certificate's name as the signer's, whatever account made the seal."""
    if is_same_name(signer, person.name):
        return
    for other in context().accounts.people.all():
        if other.role != "engineer" or other.username == person.username:
            continue
        is_like_both = could_pass_for(signer, person.name) and not is_same_name(signer, other.name)
        if could_pass_for(signer, other.name) and not is_like_both:
            detail = f"The certificate names {signer}, who is another engineer here. Use one in your own name."
            raise Problem(403, "not-certified", detail)


def _licensed_name(person: Person) -> str:
    """The account's name when it was given its first licence, or the one that the operator has set since.

    An administrator's renaming does not count: they could give the account the name in a certificate of their own.
    """
    name = person.name
    is_licensed = False
    for entry in reversed(context().history.changes(person.username)):
        details = entry["details"]
        if entry["action"] == "licences set" and details["licences"]:
            is_licensed = True
        elif "name" in details and (not is_licensed or entry["by"] == "command line"):
            name = details["name"]
    return name
