"""`make soak`: kills a real service's processes while it works, and proves that nothing is lost, doubled or damaged."""

import time
from pathlib import Path
from random import Random

from benchmarks.soak.killer import Killer
from benchmarks.soak.proof import Proof
from benchmarks.soak.work import Deadline, Work
from tests.support.stack import serving

_SETTINGS = {"GUSTLINE_ARCHIVE_AFTER_HOURS": "0", "GUSTLINE_LOG_LEVEL": "warning"}


def soak(
    folder: Path, *, rows: int, seed: int, minutes: float, pause: float, workers: int, once_each: bool = False
) -> dict[str, object]:
    """Returns the figures, or raises AssertionError.

    `pause` is the mean of the seconds between kills. With `once_each`, they stop after one of each kind.
    """
    deadline = Deadline(minutes)
    with (
        (folder / "service.log").open("w") as log,
        serving(folder / "data", workers=workers, env=_SETTINGS, stdout=log, stderr=log) as service,
    ):
        work = Work(service, Random(seed), deadline)
        proof = Proof(work, Random(seed))
        started = time.monotonic()
        with Killer(service, Random(seed), pause, once_each=once_each) as killer:
            work.run(rows, killer)
            worked = time.monotonic()
            proof.wait_for_archive()
        archived = time.monotonic()
        figures = proof.run()
    return {
        "Seed": seed,
        "Kills": ", ".join(f"{target} {count}" for target, count in sorted(killer.kills.items())),
        "Requests that had to be sent again": work.repeats,
        **figures,
        "Seconds of work; then of archiving; then of proof": "; ".join(
            f"{seconds:.0f}" for seconds in (worked - started, archived - worked, time.monotonic() - archived)
        ),
    }
