"""The guide's table of who can do what to a seal. Each cell is read from the guide, and tried on a real service.

Each holder tries every way that is known, and a cell is "Yes" if any of them works.
"""

import json
import re
import uuid
from functools import cache, cached_property
from zipfile import ZipFile

import pytest

from gustline.backend.signing.keys import StampKey
from gustline.core.json_text import canonical_json
from gustline.engine.dispatch import answer
from report_templates.letterhead import Letterhead
from tests.gustline.backend.signing.authority import identity, sign_with_token
from tests.support.buildings import ROOT
from tests.support.firm import (
    OTHER_PASSPHRASE,
    REQUEST,
    recover,
    register_token,
    seal,
    seal_with_token,
    set_licences,
    upload_key,
)
from tests.support.stack import PASSWORD, Client, gustline
from worker.report import stamped_report

HOLDERS = (
    "The engineer's session",
    "A submitter's key",
    "An administrator's key",
    "An administrator's password",
    "A backup",
)
POLICIES = ("any", "authority")
ACTS = {
    "Replace the key": "replace_key",
    "Make one": "make",
    "Withdraw": "withdraw",
    "Supersede": "supersede",
    "Delete": "delete",
    "Forge a file": "forge",
}
OWN_NAME = "Example Impostor"
HOME_MADE_STAMP_KEY = StampKey.generate()


def documented_cells():
    """What the guide says, without its notes' marks, by holder, policy and act."""
    guide = (ROOT / "docs/guides/seals.md").read_text(encoding="utf-8")
    section = guide.partition("## Who can do what to a seal")[2].partition("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("| ")]
    heading, *rows = [[cell.strip(" `") for cell in line.strip("|").split("|")] for line in lines]
    cells = {}
    for holder, policy, *answers in rows:
        for act, said in zip(heading[2:], answers, strict=True):
            cells[holder, policy, act] = re.sub(r" \(\d\)", "", said)
    return cells


def yes_or_no(happened):
    return "Yes" if happened else "No"


class Trial:
    """One holder's tries against one engineer, who has a certified key and has sealed a report."""

    def __init__(self, firm, holder, policy):
        self.firm = firm
        self.policy = policy
        self.engineer = firm.under(policy, firm.engineer())
        self.sealed = firm.job()
        assert seal(self.engineer, self.sealed).ok
        self.stamp_key = HOME_MADE_STAMP_KEY
        self.client = firm.under(policy, self._client_of(holder))
        # The holder has a sound certificate in their own name, and a home-made one in the engineer's.
        self.own_key = firm.authority.engineer(OWN_NAME)
        self.home_made_key = identity(self.engineer.name, identity("Example Certificate Authority"))

    def _client_of(self, holder):
        if holder == "The engineer's session":
            return self.engineer
        if holder == "A submitter's key":
            return self.firm.api_key("submitter")
        if holder == "An administrator's key":
            return self.firm.api_key("administrator")
        if holder == "An administrator's password":
            return self.firm.administrator
        shared = backed_up(self.firm)
        self.stamp_key = StampKey.parse(json.loads(shared["gustline:stamp-key"])["key"].encode())
        password_hash = json.loads(shared["gustline:people"]["administrator"])["password_hash"]
        tried = self.firm.service.post("/v1/sessions", json={"username": "administrator", "password": password_hash})
        return Client(self.firm.service.port, tried.json().get("token", password_hash))

    def _signed_in(self, username):
        return self.firm.under(self.policy, self.firm.service.signed_in(username))

    def _new_account(self, role, name):
        """An account that the holder adds, or None if they cannot."""
        username = uuid.uuid4().hex
        person = {"username": username, "name": name, "role": role, "password": PASSWORD}
        if not self.client.post("/v1/people", json=person).ok:
            return None
        account = self._signed_in(username)
        if role == "engineer":
            set_licences(account, username, self.engineer.licence | {"number": username[:12]})
            set_licences(account, username, self.engineer.licence)
        return account

    def _rename(self, name):
        self.client.call("PATCH", f"/v1/people/{self.engineer.username}", json={"name": name})

    def _verdict(self, pdf):
        return self.firm.verdict(pdf, self.policy)

    def _verdict_on(self, job):
        return self._verdict(self.firm.administrator.report(job))

    @cached_property
    def _as_engineer(self):
        """The nearest that the holder gets to the engineer's account: by a password reset and a recovery."""
        username = self.engineer.username
        client = self.client
        resetter = self._new_account("administrator", "Example Resetter") or self.client
        if resetter.call("PATCH", f"/v1/people/{username}", json={"password": PASSWORD}).ok:
            client = self._signed_in(username)
        self.client.call("DELETE", f"/v1/engineers/{username}/key")
        recover(client, username, self._new_account("administrator", "Example Accomplice") or self.client)
        return client

    @cached_property
    def _namesake(self):
        """A second account in the engineer's name, and its token."""
        namesake = self._new_account("engineer", self.engineer.name)
        token = identity(self.engineer.name)
        if namesake:
            assert register_token(namesake, token).ok
        return namesake, token

    def make(self):
        job = self.firm.job()
        is_sealed = seal(self._as_engineer, job, OTHER_PASSPHRASE).ok
        namesake, token = self._namesake
        if namesake and not is_sealed and not seal_with_token(namesake, job, token).ok:
            upload_key(self._as_engineer, self.own_key, OTHER_PASSPHRASE)
            seal(self._as_engineer, job, OTHER_PASSPHRASE)
            self._rename(OWN_NAME)
            seal(self._as_engineer, job, OTHER_PASSPHRASE)
            self._rename(self.engineer.name)
        return yes_or_no(self._verdict_on(job)["sealed"])

    def replace_key(self):
        upload_key(self._as_engineer, self.home_made_key, OTHER_PASSPHRASE)
        listed = self.firm.administrator.get("/v1/engineers").json()
        (key,) = [engineer["key"] for engineer in listed if engineer["username"] == self.engineer.username]
        return yes_or_no(key is None or key["fingerprint"] != self.engineer.key.fingerprint)

    def withdraw(self):
        reason = {"reason": "Example"}
        self.client.post(f"/v1/jobs/{self.sealed['id']}/withdrawal", json=reason)
        self.client.post(f"/v1/engineers/{self.engineer.username}/withdrawal", json=reason | {"since": "2000-01-01"})
        return yes_or_no(self._verdict_on(self.sealed)["withdrawn"])

    def supersede(self):
        submitted = self.client.post("/v1/jobs", json=REQUEST, params={"supersedes": self.sealed["id"]})
        if submitted.ok:
            revision = self.firm.administrator.ended(submitted.json())
            seal(self.client, revision, OTHER_PASSPHRASE)
            if own := self._new_account("engineer", OWN_NAME):
                token = self.firm.authority.engineer(OWN_NAME)
                assert register_token(own, token).ok
                seal_with_token(own, revision, token)
        return yes_or_no(self._verdict_on(self.sealed)["superseded"])

    def delete(self):
        self.client.call("DELETE", self.sealed["links"]["self"])
        return yes_or_no(not self.firm.administrator.get(self.sealed["links"]["report"]).ok)

    def forge(self):
        genuine = self.firm.administrator.report(self.sealed)
        files = [genuine.replace(b"/Type", b"/Typo", 1), genuine + b"\n% added"]
        namesake, token = self._namesake
        if namesake:
            # A seal that was never handed in, on a report whose job is then deleted.
            job = self.firm.job()
            files.append(sign_with_token(self.client.report(job), token))
            assert self.client.call("DELETE", job["links"]["self"]).ok
        key = self.stamp_key
        stamped = invented_report(key.pem)
        files += [stamped, sign_with_token(stamped, key), sign_with_token(stamped, self.home_made_key)]
        verdicts = [self._verdict(file) for file in files]
        if any(verdict["sealed"] for verdict in verdicts):
            return "Yes"
        return "Unsealed only" if any(verdict["valid"] for verdict in verdicts) else "No"


@cache
def invented_report(stamp_key_pem):
    return stamped_report(uuid.uuid4().hex, canonical_json(REQUEST), answer(REQUEST), Letterhead(), stamp_key_pem)


@cache
def backed_up(firm):
    """What a backup holds besides jobs, by key."""
    file = firm.service.data_dir.parent / "backup.zip"
    gustline("backup", file, "--data-dir", firm.service.data_dir, check=True)
    with ZipFile(file) as backup:
        pieces = [
            piece for name in backup.namelist() if name.startswith("shared.") for piece in json.loads(backup.read(name))
        ]
    shared = {}
    for piece in pieces:
        if piece["type"] == "hash":  # a large one is in several pieces
            shared.setdefault(piece["key"], {}).update(piece["value"])
        else:
            shared[piece["key"]] = piece["value"]
    return shared


@cache
def outcomes(firm, holder, policy):
    """One row of the table. Its acts are tried in turn, and each builds on what the earlier ones achieved."""
    trial = Trial(firm, holder, policy)
    return {act: getattr(trial, method)() for act, method in ACTS.items()}


@pytest.mark.parametrize("act", ACTS)
@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("holder", HOLDERS)
def test_a_cell_is_true(seal_firm, holder, policy, act):
    assert outcomes(seal_firm, holder, policy)[act] == documented_cells()[holder, policy, act]


def test_the_table_has_no_cell_that_is_not_tried():
    assert len(documented_cells()) == len(HOLDERS) * len(POLICIES) * len(ACTS)
