"""Writes a small store and its backup to tests/releases/, for later versions to open. Run it when the format changes.

The keys and passwords in them are made here, for this alone.
"""

import json
import signal
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gustline.backend.archive import open_archive
from gustline.backend.settings import Settings
from gustline.backend.store.connection import FORMAT, connect
from gustline.backend.store.sites import Site, Sites
from service.cli.embedded import embedded_url
from tests.gustline.backend.signing.authority import PASSPHRASE
from tests.support.archives import settle
from tests.support.buildings import ROOT, building
from tests.support.stack import PASSWORD, Service, gustline, serving, with_people

REQUEST = building(project={"name": "Example shed"}, report={"detail": "summary"})


def _fill(service: Service) -> dict[str, Any]:
    """What the API then answered, by path."""
    people = with_people(service)
    engineer, administrator = people["engineer"], people["administrator"]
    licence = {"jurisdiction": "Exampleland", "number": "PE 00000", "expires": "2999-12-31"}
    engineer.put("/v1/engineers/engineer/licences", json={"licences": [licence]})
    engineer.post("/v1/engineer/trial-key", json={"passphrase": PASSPHRASE})
    table = engineer.get("/v1/standards/asce7-22/tables").json()[0]
    check = {"digest": table["digest"], "edition": "Example edition", "printing": "first"}
    assert engineer.put(f"/v1/standards/asce7-22/tables/{table['key']}/check", json=check).ok
    key = administrator.post("/v1/keys", json={"name": "Example portal", "role": "administrator"}).json()["token"]

    site = Site("example", "Example site", "asce7-22", "us", REQUEST["site"] | {"wind_speed": "115 mph"})
    client = connect(embedded_url(service.data_dir), 5)
    Sites(client).save(site)

    sealed = engineer.ended(engineer.submit(REQUEST))
    assert engineer.post(
        f"{sealed['links']['self']}/seal", json={"sha256": sealed["report_sha256"], "passphrase": PASSPHRASE}
    ).ok
    # The sealed job is in the archive, and the later ones are in Redis.
    settle(client, open_archive(Settings(data_dir=service.data_dir), client))
    revision = engineer.ended(engineer.post("/v1/jobs", json=REQUEST, params={"supersedes": sealed["id"]}).json())
    batch = engineer.ended(engineer.submit_batch({"jobs": [REQUEST, {}]}, reports="false"))
    service.part("worker").send_signal(signal.SIGSTOP)
    waiting, waiting_batch = engineer.submit(REQUEST), engineer.submit_batch({"jobs": [REQUEST]}, reports="false")
    paths = [each["links"]["self"] for each in (sealed, revision, batch, waiting, waiting_batch)]
    paths += [sealed["links"]["request"], sealed["links"]["result"], batch["links"]["jobs"]]
    paths += ["/v1/people", "/v1/keys", "/v1/engineers", "/v1/audit"]
    answers = {path: administrator.get(path).json() for path in paths}
    names = {"sealed": sealed["id"], "waiting": waiting["id"], "waiting_batch": waiting_batch["id"]}
    return {"key": key, "password": PASSWORD, "passphrase": PASSPHRASE, **names, "answers": answers}


def main() -> None:
    kept = ROOT / "tests/releases" / f"format-{FORMAT}"
    if kept.exists():
        sys.exit(f"{kept} exists, and is never replaced.")
    with TemporaryDirectory() as folder, serving(Path(folder), env={"GUSTLINE_REDIS_URL": ""}) as service:
        expected = _fill(service)
        kept.mkdir(parents=True)
        (kept / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")
        gustline(
            "backup", kept / "backup.zip", "--data-dir", folder, "--redis-url", embedded_url(Path(folder)), check=True
        )
        with tarfile.open(kept / "data.tar.gz", "w:gz") as archive:
            for name in ("stamp-key.pem", "store/appendonlydir", "archive"):
                archive.add(Path(folder) / name, name)
        service.part("worker").kill()


if __name__ == "__main__":
    main()
