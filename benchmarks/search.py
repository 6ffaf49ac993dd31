"""Search among 200,000 jobs against 20,000, over HTTP, and what the index costs."""

import random
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date, timedelta
from itertools import accumulate, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measuring import show, timed
from gustline.backend.store.connection import Client, connect
from gustline.backend.store.records import Job, encode_record
from gustline.backend.store.search_index import INDEX, SearchIndex
from tests.support.stack import api_alone, free_port, redis_server

SIZES = (20_000, 200_000)
ROUNDS = 40
PAGE = 200
KINDS = ["warehouse", "office", "school", "canopy", "hangar", "sign", "tower", "depot", "clinic", "stadium"]
STANDARDS = ["asce7-22", "asce7-16", "en1991-1-4", "nbc2020"]


class Firm:
    """Ten years of made-up work. A few names are common and most are rare, as in a language."""

    def __init__(self) -> None:
        self.random = random.Random(1)
        self.names = [self._made_up_word() for _ in range(20_000)]
        self._weights = list(accumulate(1 / rank for rank in range(1, len(self.names) + 1)))

    def _made_up_word(self) -> str:
        syllables = self.random.randint(2, 4)
        return "".join(self.random.choice("bcdfghklmnprstvw") + self.random.choice("aeiou") for _ in range(syllables))

    def _words(self, count: int) -> str:
        return " ".join(self.random.choices(self.names, cum_weights=self._weights, k=count)).title()

    def jobs(self, count: int) -> Iterator[Job]:
        """Single jobs, each of a project of its own, which share fewer words than a batch's rows do."""
        choose = self.random
        for number in range(count):
            day = date(2016, 1, 1) + timedelta(days=3650 * number // count)
            kind = choose.choice(KINDS)
            # A tenth are warehouses and a tenth are in Eastport, but hardly any is both.
            is_in_eastport = choose.random() < (0.0005 if kind == "warehouse" else 0.11)
            yield Job(
                id=f"{choose.getrandbits(128):032x}",
                status="failed" if choose.random() < 0.02 else "succeeded",
                fingerprint="0" * 64,
                submitted_by=f"person example{choose.randrange(500)}",
                created_at=f"{day}T12:00:00.000Z",
                queue="interactive",
                standard=choose.choice(STANDARDS),
                letterhead="",
                project_name=f"{self._words(2)} {kind}",
                project_number=f"{day:%y}-{number:06}",
                project_client=f"{self._words(1)} Ltd",
                project_location=f"{number % 300} {self._words(1)} Road, {'Eastport' if is_in_eastport else 'Weston'}",
            )

    def queries(self, job: Job) -> dict[str, dict[str, str]]:
        choose = self.random.choice
        return {
            "a rare word": {"q": choose(self.names[2000:])},
            "a common word": {"q": choose(KINDS)},
            "one letter": {"q": choose("bcdfghklmnprstvw")},
            "two common words that seldom meet": {"q": "warehouse eastport"},
            "a word and a status": {"q": choose(KINDS), "status": "failed"},
            "a word and a day": {"q": choose(KINDS), "created_to": job.created_at[:10]},
            "a job's id": {"q": choose([job.id, job.id[:8]])},
            "no match": {"q": f"{choose(KINDS)} {choose(self.names)}x"},
        }


def _fill(client: Client, jobs: Iterator[Job]) -> list[Job]:
    """Stores the records, and indexes them as a batch's rows are. Returns one job of each page."""
    index = SearchIndex(client)
    samples = []
    while page := list(islice(jobs, PAGE)):
        pipeline = client.pipeline(transaction=False)
        for job in page:
            pipeline.hset(f"gustline:job:{job.id}", mapping=encode_record(job))
        pipeline.execute()
        index.add(page)
        samples.append(page[0])
    return samples


def _show_costs(client: Client, count: int) -> None:
    size = sum(client.memory_usage(key, samples=0) for key in client.scan_iter(f"{INDEX}*", count=10_000))
    show("The search index, for a job", f"{size / count / 1000:.2f} kB", "2 kB")

    def processor_seconds() -> float:
        used = client.info("cpu")
        return float(time.process_time() + used["used_cpu_user"] + used["used_cpu_sys"])

    shared = vars(next(Firm().jobs(1))) | {"batch": "0" * 32, "status": "queued"}
    rows = [Job(**shared | {"id": f"{n:08x}" * 4, "project_name": f"Example sign {n}"}) for n in range(5000)]
    pipeline = client.pipeline(transaction=False)
    for row in rows:
        pipeline.hset(f"gustline:job:{row.id}", mapping=encode_record(row))
    pipeline.execute()
    seconds = timed(SearchIndex(client).add, rows, clock=processor_seconds)
    show("Indexing a batch's row, processor time", f"{seconds / len(rows) * 1e6:.0f} µs")


def _p95(seconds: list[float]) -> float:
    return sorted(seconds)[len(seconds) * 95 // 100]


def _search(api: Any, query: dict[str, str]) -> None:
    api.get("/v1/jobs", params=query).raise_for_status()


def main(sizes: tuple[int, int] = SIZES) -> None:
    firm = Firm()
    times: dict[int, dict[str, list[float]]] = {size: defaultdict(list) for size in sizes}
    with ExitStack() as stack:
        stores = {}
        for size in sizes:
            port = free_port()
            url = f"redis://127.0.0.1:{port}/0"
            stack.enter_context(redis_server(Path(stack.enter_context(TemporaryDirectory())), port))
            api = stack.enter_context(api_alone(url, {"GUSTLINE_LOG_LEVEL": "warning"}))
            client = connect(url, 60)
            client.config_set("appendonly", "no")  # to fill it sooner; a search writes nothing
            stores[size] = api, _fill(client, firm.jobs(size))
        # The stores take turns, so that whatever else the machine does slows both alike.
        for _ in range(ROUNDS):
            for size, (api, samples) in stores.items():
                for kind, query in firm.queries(firm.random.choice(samples)).items():
                    times[size][kind].append(timed(_search, api, query))
        _show_costs(client, sizes[1])

    few, many = sizes
    for kind in times[many]:
        medians = [f"{median(times[size][kind]) * 1000:.1f} ms" for size in (many, few)]
        show(f"Search: {kind}", " against ".join(medians))
    p95 = {size: _p95([seconds for kind in times[size].values() for seconds in kind]) for size in sizes}
    show(f"Search among {many:,} jobs", f"{p95[many] * 1000:.1f} ms p95", "100 ms")
    show(f"Against {few:,} jobs", f"{p95[many] / p95[few]:.2f} times", "1.5 times")
