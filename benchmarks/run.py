"""The figures in docs/operations/performance.md. Run on an idle machine; name some parts to run only those."""

import platform
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import archive, backups, batch_speed, bulk, cladding, exports, frames, renderers, search, single
from tests.support.stack import serving

ALONE = {
    "engine": single.engine,
    "frames": frames.main,
    "cladding": cladding.main,
    "renderers": renderers.main,
    "backups": backups.main,
    "search": search.main,
    "exports": exports.main,
}
SERVED = {
    "api": single.api,
    "numbers": bulk.numbers,
    "rows": batch_speed.rows,
    "numbers-first": batch_speed.numbers_first,
    "archive": archive.main,
    "download": bulk.download,
    "reports": bulk.reports,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - {*ALONE, *SERVED}:
        sys.exit(f"Unknown: {', '.join(unknown)}. The parts are: {', '.join([*ALONE, *SERVED])}.")
    print(f"{bulk.CORES} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names or [*ALONE, *SERVED]:
        if name in ALONE:
            ALONE[name]()
            continue
        options = {"workers": bulk.CORES, "env": {"GUSTLINE_REDIS_URL": ""}, "stderr": subprocess.DEVNULL}
        with TemporaryDirectory() as folder, serving(Path(folder), **options) as service:
            SERVED[name](service)


if __name__ == "__main__":
    main(sys.argv[1:])
