import os
import shutil
from pathlib import Path
from tempfile import mkdtemp

import click

from benchmarks.soak import soak


@click.command(context_settings={"show_default": True})
@click.argument("rows", type=click.IntRange(min=100), default=100_000)
@click.option("--seed", default=1, help="It fixes the requests, and the order and pauses of the kills.")
@click.option("--minutes", default=30.0, help="It fails if it takes longer.")
@click.option("--pause", default=4.0, help="The mean of the seconds from a recovery to the next kill.")
def main(rows: int, seed: int, minutes: float, pause: float) -> None:
    """Run ROWS rows and some reports through a temporary service whose processes are killed, and check them all."""
    for name in list(os.environ):
        if name.startswith("GUSTLINE_"):  # a real installation's settings must not reach the soak
            del os.environ[name]
    folder = Path(mkdtemp(prefix="gustline-soak-"))
    print(f"The service's data and log are in {folder}, which is kept if the soak fails.", flush=True)
    figures = soak(folder, rows=rows, seed=seed, minutes=minutes, pause=pause, workers=min(os.cpu_count() or 1, 8))
    for name, figure in figures.items():
        print(f"{name}: {figure}")
    print("Nothing was lost, doubled or damaged.")
    shutil.rmtree(folder)


main()
