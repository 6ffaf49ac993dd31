"""`gustline verify` and `gustline rotate-stamp-key`."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from gustline.backend.settings import SettingError, Settings
from service.cli.exits import NOT_ALL_SUCCEEDED
from service.cli.options import FILE_TO_READ, flags, print_json
from service.cli.remote import service_client


class _TrustFiles(NamedTuple):
    either: Sequence[Path]
    stamps: Sequence[Path]
    engineers: Sequence[Path]


@click.command()
@click.argument("file", type=FILE_TO_READ)
@click.option("--recalculate", is_flag=True, help="Run the attached request again, and show any difference.")
@click.option(
    "--trust",
    type=FILE_TO_READ,
    multiple=True,
    help="With no service or store: a stamp's or an engineer's certificate. The next two flags are safer.",
)
@click.option("--trust-stamp", type=FILE_TO_READ, multiple=True, help="A certificate that may only stamp.")
@click.option("--trust-engineer", type=FILE_TO_READ, multiple=True, help="A certificate that may only seal.")
@click.option(
    "--save-sealed",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the file as it was sealed, without what was added later.",
)
@click.option("--json", "as_json", is_flag=True, help="Print what the route would answer.")
@flags("url", "data_dir", "redis_url")
def verify(
    file: Path,
    recalculate: bool,
    trust: Sequence[Path],
    trust_stamp: Sequence[Path],
    trust_engineer: Sequence[Path],
    save_sealed: Path | None,
    as_json: bool,
    **given: str | None,
) -> None:
    """Verify a report against a service, or else this machine's store. Exits 1 unless it is valid and the same."""
    settings = Settings.load(given)
    pdf = file.read_bytes()
    files = _TrustFiles(either=trust, stamps=trust_stamp, engineers=trust_engineer)
    if settings.url and not any(files):
        with service_client(given) as client:
            found = client.verify(pdf, recalculate=recalculate)
    else:
        found = _verify_here(settings, pdf, files, recalculate=recalculate)
    if as_json:
        print_json(found)
    else:
        # A certificate's name is a stranger's text, which must not steer the terminal.
        lines = ["".join(filter(str.isprintable, line)) for line in _lines(found)]
        click.echo("\n".join(lines).encode())
    if save_sealed:
        _save_sealed(pdf, found, save_sealed)
    differs = found["recalculation"] is not None and not found["recalculation"]["same"]
    sys.exit(0 if found["valid"] and not differs else NOT_ALL_SUCCEEDED)


def _save_sealed(pdf: bytes, found: Mapping[str, Any], target: Path) -> None:
    from service.core.verification import sealed_part

    sealed = sealed_part(pdf, found)
    if sealed is None:
        click.echo("The file has no sound sealed part, so nothing was saved.", err=True)
        return
    try:
        target.write_bytes(sealed)
    except OSError as error:
        raise click.BadParameter(str(error), param_hint="--save-sealed") from None


def _by_role(files: _TrustFiles) -> tuple[list[str], dict[str, str]]:
    """The stamps' certificates, and the engineers' names by fingerprint."""
    from gustline.backend.signing.certificates import facts
    from gustline.backend.signing.engineer_keys import TRIAL_UNIT
    from gustline.backend.signing.keys import GENERATED_NAME

    stamps = _certificates_in(files.stamps, "--trust-stamp", signers_only=True)
    engineers = _certificates_in(files.engineers, "--trust-engineer", signers_only=True)
    if set(stamps) & set(engineers):
        raise click.UsageError("No certificate can be both a stamp's and an engineer's.")
    unstated = _certificates_in(files.either, "--trust", signers_only=False)
    unstated = [pem for pem in unstated if pem not in stamps and pem not in engineers]
    stamps += [pem for pem in unstated if facts(pem)["name"].startswith(GENERATED_NAME)]
    others = [pem for pem in unstated if pem not in stamps]
    engineers += others
    if not stamps:
        # The firm has a stamp key of its own. Verification refuses a file in which one key has both roles.
        stamps = [pem for pem in others if TRIAL_UNIT not in facts(pem)["subject"]]
        if len(stamps) > 1:
            click.echo(
                "--trust cannot tell which is the stamp's. Check who stamped it, or use --trust-stamp.", err=True
            )
    return stamps, {facts(pem)["fingerprint"]: facts(pem)["name"] for pem in engineers}


def _verify_here(settings: Settings, pdf: bytes, files: _TrustFiles, *, recalculate: bool) -> dict[str, Any]:
    """Verifies against the certificates in `files`; or, with none, against this machine's stamp key and store."""
    from gustline.backend.archive import open_archive
    from service.cli.embedded import has_store
    from service.cli.parts import store_client
    from service.core import verification

    roots = verification.authorities(settings)
    trust = verification.Trust(stamps=[], engineers={}, authorities=roots, find_job=lambda _job_id: None)
    if any(files):
        stamps, engineers = _by_role(files)
        trust = trust._replace(stamps=stamps, engineers=engineers)
        return verification.verify(pdf, trust, recalculate=recalculate)

    own_stamps = _offline_stamps(settings)
    if not has_store(settings):
        if not own_stamps:
            raise SettingError("There is nothing here to verify against. Give --url, --data-dir or --trust.")
        return verification.verify(pdf, trust._replace(stamps=own_stamps), recalculate=recalculate)
    with store_client(settings) as client:
        trust = verification.stored_trust(client, roots, open_archive(settings, client))
        return verification.verify(
            pdf, trust._replace(stamps=[*trust.stamps, *own_stamps]), recalculate=recalculate, is_stranger=False
        )


def _certificates_in(files: Sequence[Path], flag: str, *, signers_only: bool) -> list[str]:
    """The certificates in the files; with `signers_only`, less those that issued another in the same file."""
    from gustline.backend.signing.certificates import facts, read_certificate
    from gustline.backend.signing.errors import Refusal
    from gustline.backend.signing.keys import split_pem

    pems: list[str] = []
    for file in files:
        data = file.read_bytes()
        try:
            found = split_pem(data if b"-----BEGIN CERT" in data else read_certificate(data).encode())
        except (ValueError, Refusal) as error:
            raise click.BadParameter(str(error), param_hint=flag) from None
        if signers_only:
            issuers = {facts(pem)["issuer"] for pem in found if not facts(pem)["is_self_signed"]}
            found = [pem for pem in found if facts(pem)["subject"] not in issuers]
        pems += found
    return pems


def _offline_stamps(settings: Settings) -> list[str]:
    """The certificate with which `gustline report` stamps when it has no store, if there is one."""
    from gustline.backend.signing.keys import split_pem, supplied_key

    if supplied := supplied_key(settings):
        return split_pem(supplied.certificate_pem)[:1]
    key_file = settings.data_dir / "stamp-key.pem"
    return split_pem(key_file.read_bytes())[:1] if key_file.exists() else []


def _lines(found: Mapping[str, Any]) -> Iterator[str]:
    yield _verdict(found)
    for fault in found["faults"]:
        yield f"  {fault}"
    if found.get("sealed_part"):
        yield "  --save-sealed FILE writes the file as it was sealed."
    for signer in found["signers"]:
        yield _signer_line(signer)
    if job := found["job"]:
        caveat = "" if job["on_record"] else ": no record, so a withdrawal or revision would not show"
        yield f"Job {job['id']}{caveat}"
        if job["seal"] and found["sealed"]:
            yield f"Licence: {job['seal']['jurisdiction']} {job['seal']['licence_number']}"
            if job["seal"].get("is_certified") is False:
                yield "Unchecked: no listed authority vouches that its certificate is this engineer's."
            if recovered_at := job["seal"].get("recovered_at"):
                yield f"It was made after a recovery of the engineer's passphrase, on {recovered_at[:10]}."
        if job["superseded_by"]:
            yield f"Superseded by job {job['superseded_by']}"
        if job.get("revision_in_preparation"):
            yield f"A revision is in preparation: job {job['revision_in_preparation']}"
    if recalculation := found["recalculation"]:
        count = recalculation["count"] or "no"
        yield f"Recalculated: {count} differences from what version {recalculation['printed_by']} printed."
        for difference in recalculation["differences"]:
            yield f"  {difference['pointer']}: {difference['printed']} is now {difference['now']}"


def _verdict(found: Mapping[str, Any]) -> str:
    if found.get("added_to"):
        return (
            "VALID AS SEALED, THEN ADDED TO, and SUPERSEDED."
            if found["superseded"]
            else "VALID AS SEALED, THEN ADDED TO."
        )
    if not found["valid"]:
        return "NOT VALID."
    state = "sealed" if found["sealed"] else "not sealed"
    return f"VALID, {state}, but SUPERSEDED." if found["superseded"] else f"VALID, {state}."


def _signer_line(signer: Mapping[str, Any]) -> str:
    certificate = signer["certificate"]
    notes = [
        "trusted" if signer["trusted"] else "NOT TRUSTED",
        "intact" if signer["intact"] else "BROKEN",
    ]
    if signer["chains_to_authority"]:
        notes.append(f"issued by {certificate['issuer']}")
        notes.append(f"revocation status {signer.get('revocation', 'unknown')}")
    elif certificate["is_self_signed"]:
        notes.append("self-signed")
    else:
        notes.append(f"names an issuer that is not confirmed: {certificate['issuer']}")
    if signer.get("unconfirmed_timestamp_at"):
        notes.append(f"has a timestamp that is not confirmed: {signer['unconfirmed_timestamp_at']}")
    if signer["timestamped_at"]:
        notes.append(f"timestamped {signer['timestamped_at']}")
    time = f", {signer['signed_at']} by the signer's clock" if signer["signed_at"] else ""
    return f"{signer['role'].capitalize()}: {signer['name']}{time} ({', '.join(notes)})"


@click.command("rotate-stamp-key")
@flags("data_dir", "redis_url")
def rotate_stamp_key(**given: str | None) -> None:
    """Stamp with a new key from now on. Earlier reports stay verifiable."""
    from gustline.backend.signing.keys import StampKey, data_dir_key, replace_data_dir_key
    from service.cli.parts import install_stamp_key, store_client

    settings = Settings.load(given)
    key = StampKey.generate()
    if settings.stamp_key_file:
        raise SettingError("The key comes from GUSTLINE_STAMP_KEY_FILE. Replace that file, and restart.")
    with store_client(settings) as client:
        if not settings.redis_url:
            install_stamp_key(client, data_dir_key(settings))  # so that its certificate is kept
            replace_data_dir_key(settings, key)
        install_stamp_key(client, key)
    click.echo(f"The stamp's certificate is now {key.fingerprint}.", err=True)


COMMANDS = (verify, rotate_stamp_key)
