"""People and API keys. Whoever can run these has the store itself."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from gustline.backend.settings import Settings
from service.cli.options import flags

if TYPE_CHECKING:
    from service.core.accounts import Accounts

_BY = "command line"
_ROLES = click.Choice(["viewer", "submitter", "engineer", "administrator"])
_STORE = flags("data_dir", "redis_url")


@contextmanager
def _accounts(given: Mapping[str, str | None]) -> Iterator["Accounts"]:
    from service.cli.parts import store_client
    from service.core.accounts import Accounts
    from service.core.problems import Problem

    with store_client(Settings.load(given)) as client:
        try:
            yield Accounts(client)
        except Problem as problem:
            raise click.UsageError(str(problem)) from None


def _password() -> str:
    """Asks for a password, or reads it. It is never a flag, which other users of the machine could see."""
    if sys.stdin.isatty():
        return str(click.prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.readline().rstrip("\r\n")


def _without_none(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


@click.group()
def people() -> None:
    """Manage people. Once there is a person or a key, every client must say who it is."""


@people.command("add")
@click.argument("username")
@click.option("--role", type=_ROLES, required=True)
@click.option("--name", help="As it is printed on a seal.")
@click.option("--no-password", is_flag=True, help="For one who comes only through the sign-on proxy.")
@_STORE
def add_person(username: str, role: str, name: str | None, no_password: bool, **given: str | None) -> None:
    """Add a person. The password is asked for, or read from standard input."""
    document = _without_none(username=username, role=role, name=name, password=None if no_password else _password())
    with _accounts(given) as accounts:
        person = accounts.add_person(document, _BY)
        click.echo(f"Added {person.username} as {role}.", err=True)


@people.command("change")
@click.argument("username")
@click.option("--role", type=_ROLES)
@click.option("--name")
@click.option("--password", is_flag=True, help="Set a new one, asked for or read from standard input.")
@click.option("--disable/--enable", "is_disabled", default=None)
@_STORE
def change_person(
    username: str, role: str | None, name: str | None, password: bool, is_disabled: bool | None, **given: str | None
) -> None:
    """Change a person, or disable one."""
    document = _without_none(role=role, name=name, is_disabled=is_disabled, password=_password() if password else None)
    if not document:
        raise click.UsageError("Say what to change.")
    with _accounts(given) as accounts:
        person = accounts.change_person(username, document, _BY)
        click.echo(f"Changed {person.username}.", err=True)


@people.command("unlink")
@click.argument("username")
@_STORE
def unlink_person(username: str, **given: str | None) -> None:
    """Free an account from the OpenID Connect provider, so that it can be given a password."""
    with _accounts(given) as accounts:
        accounts.unlink(username, _BY)
    click.echo(f"Unlinked {username}.", err=True)


@people.command("list")
@_STORE
def list_people(**given: str | None) -> None:
    """List people: username, role, state and name."""
    with _accounts(given) as accounts:
        for person in accounts.people.all():
            state = "disabled" if person.is_disabled else "active"
            click.echo(f"{person.username:20}  {person.role:13}  {state:8}  {person.name}")


@click.group()
def keys() -> None:
    """Manage API keys. Once there is a person or a key, every client must say who it is."""


@keys.command("create")
@click.argument("name", required=False)
@click.option("--name", "named", metavar="NAME", help="The same as the argument.")
@click.option("--role", type=_ROLES, default="submitter", show_default=True)
@click.option("--expires-on", metavar="DATE", help="Its last day in UTC, such as 2030-12-31.")
@click.option("--own-jobs-only", is_flag=True, help="It reads only the jobs and batches that it sent.")
@_STORE
def create_key(
    name: str | None, named: str | None, role: str, expires_on: str | None, own_jobs_only: bool, **given: str | None
) -> None:
    """Make a key and print it, once. NAME says who or what it is for."""
    document = _without_none(
        name=name or named or "unnamed", role=role, expires_on=expires_on, own_jobs_only=own_jobs_only
    )
    with _accounts(given) as accounts:
        key, token = accounts.create_key(document, _BY)
    click.echo(token)
    click.echo(f"Made key {key.id} for {key.name}. Keep it now: only its hash is stored.", err=True)


@keys.command("list")
@_STORE
def list_keys(**given: str | None) -> None:
    """List keys: id, when made, state, role and name."""
    with _accounts(given) as accounts:
        for key in accounts.keys.all():
            state = "expired" if key.is_expired else "active"
            if key.revoked_at:
                state = "revoked"
            click.echo(f"{key.id}  {key.created_at[:19]}Z  {state:7}  {key.role:13}  {key.name}")


@keys.command("revoke")
@click.argument("key")
@_STORE
def revoke_key(key: str, **given: str | None) -> None:
    """Revoke a key at once. KEY is its id, or its name if no other active key has it."""
    with _accounts(given) as accounts:
        matches = [
            stored
            for stored in accounts.keys.all()
            if stored.id == key or (stored.name == key and not stored.revoked_at)
        ]
        if len(matches) != 1:
            raise click.BadParameter(
                f"{len(matches)} keys match; take an id from `gustline keys list`", param_hint="KEY"
            )
        accounts.revoke_key(matches[0].id, _BY)
    click.echo(f"Revoked key {matches[0].id}.", err=True)


COMMANDS = (people, keys)
