"""Sealing a stored report, and withdrawing the seal. Each is one step with its entry in the audit log."""

import hashlib
import json

from gustline.backend.store.audit import audit_entry
from gustline.backend.store.connection import Client, now, reaches_redis
from gustline.backend.store.records import Job, SealRecord
from gustline.backend.store.scripts import load_script


class Seals:
    def __init__(self, client: Client) -> None:
        self._seal = load_script(client, "add_seal")
        self._withdraw = load_script(client, "withdraw_seal")

    @reaches_redis
    def add(self, job: Job, stamped: bytes, sealed: bytes, seal: SealRecord) -> bool:
        """False if the job has been sealed, superseded or deleted meanwhile."""
        if not sealed.startswith(stamped):
            raise ValueError("a seal only adds to its report")
        digest = hashlib.sha256(sealed).hexdigest()
        logged = audit_entry(f"person {seal['username']}", "report sealed", job.id, sealed_sha256=digest, **seal)
        reviewed = hashlib.sha256(stamped).hexdigest()
        return bool(self._seal(args=[job.id, reviewed, sealed, digest, json.dumps(seal), logged]))

    @reaches_redis
    def withdraw(self, job: Job, by: str, reason: str) -> bool:
        """False if the job has no seal, or its seal is withdrawn already."""
        withdrawal = json.dumps({"at": now(), "by": by, "reason": reason})
        logged = audit_entry(by, "seal withdrawn", job.id, reason=reason)
        return bool(self._withdraw(args=[job.id, withdrawal, logged]))
