"""The store's measures in Prometheus's terms."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, product

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from gustline.backend.store.measures import Measures
from gustline.backend.store.queue import QUEUES
from gustline.backend.store.records import OPEN, STATUSES
from gustline.backend.store.scripts import BUCKETS

# By the store's key: the metric's name, its meaning and its labels.
_COUNTERS = {
    "ended": ("jobs_ended", "Jobs that have ended.", ["queue", "status"]),
    "failed": ("job_failures", "Failed jobs, by the kind of their problem.", ["queue", "kind"]),
    "lost": ("attempts_lost", "Attempts whose worker stopped.", ["queue"]),
    "callback": ("callbacks", "Tries at a callback.", ["outcome"]),
}
_HISTOGRAMS = {
    "wait": ("job_wait_seconds", "From acceptance to the first attempt."),
    "run": ("job_run_seconds", "A successful attempt's own time."),
}


class _Metrics(Collector):
    def __init__(self, measures: Measures, more: Iterable[Metric]) -> None:
        self._more = more
        self._measures = measures
        self._counted = dict(measures.counters)
        for queue, status in product(QUEUES, STATUSES):
            if status not in OPEN:
                self._counted.setdefault(("ended", queue, status), 0)

    def collect(self) -> Iterator[Metric]:
        yield from self._gauges()
        yield from self._counters()
        yield from self._histograms()
        yield from self._more

    def _counters(self) -> Iterator[Metric]:
        for key, (name, meaning, labels) in _COUNTERS.items():
            counter = CounterMetricFamily(f"gustline_{name}", meaning, labels=labels)
            for (counted_key, *label_values), count in sorted(self._counted.items()):
                if counted_key == key:
                    counter.add_metric(label_values, count)
            yield counter

    def _histograms(self) -> Iterator[Metric]:
        bounds = [str(bound) for bound in BUCKETS] + ["+Inf"]
        for key, (name, meaning) in _HISTOGRAMS.items():
            histogram = HistogramMetricFamily(f"gustline_{name}", meaning, labels=["queue"])
            for queue in QUEUES:
                counts = accumulate(self._counted.get((key, queue, bound), 0) for bound in bounds)
                total = self._counted.get((key, queue, "sum"), 0)
                histogram.add_metric([queue], list(zip(bounds, counts, strict=True)), total)
            yield histogram

    def _gauges(self) -> Iterator[Metric]:
        measures = self._measures
        for name, meaning, by_queue in (
            ("queue_depth", "Jobs that wait.", measures.waiting),
            ("queue_oldest_age_seconds", "Since the first waiting job was accepted.", measures.oldest_seconds),
        ):
            gauge = GaugeMetricFamily(f"gustline_{name}", meaning, labels=["queue"])
            for queue, amount in by_queue.items():
                gauge.add_metric([queue], amount)
            yield gauge
        for name, meaning, value in (
            ("jobs_running", "Jobs that a worker holds.", measures.running),
            ("workers", "Workers that are alive.", measures.workers),
            ("callbacks_pending", "Callbacks not yet delivered.", measures.callbacks_pending),
            ("store_used_bytes", "The store's memory.", measures.memory.used),
            ("store_limit_bytes", "Its limit, or 0 for none.", measures.memory.limit),
        ):
            yield GaugeMetricFamily(f"gustline_{name}", meaning, value)


def exposition(measures: Measures, more: Iterable[Metric]) -> bytes:
    """The measures in Prometheus's text format."""
    return generate_latest(_Metrics(measures, more))
