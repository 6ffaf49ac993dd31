"""A disk that fills, and workers that hang."""

import resource
import signal
from functools import partial

from gustline.backend.store.installation import Installation, worker_name
from service.cli.children import Child
from service.cli.supervisor import WorkerWatchdog
from tests.support.buildings import building
from tests.support.stack import serving, wait_until

ROW = {"jobs": [building()]}


def test_a_hung_process_is_replaced_and_a_full_disk_is_named_and_loses_nothing(tmp_path):
    def limit_files(size, *processes):
        for process in processes:
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    log_file = tmp_path / "log"
    with log_file.open("w") as log, serving(tmp_path / "data", stderr=log) as service:
        first = service.ended(service.submit_batch(ROW, reports="false"))
        (idle,) = service.part("worker").children()
        idle.suspend()
        second = service.ended(service.submit_batch(ROW, reports="false"))
        assert second["status"] == "succeeded"
        assert f"Process {idle.pid} has hung" in log_file.read_text()

        (file,) = tmp_path.glob("data/store/appendonlydir/*.incr.aof")
        api = service.part("api").children()
        limit_files(file.stat().st_size + 100_000, *api)
        refusal = service.post("/v1/jobs", json=building())
        assert (refusal.status_code, refusal.json()["type"]) == (503, "urn:gustline:problem:disk-full")
        assert 0 < service.metric("gustline_disk_free_bytes", disk="store") <= 100_000
        assert service.get(first["links"]["self"]).ok
        limit_files(resource.RLIM_INFINITY, *api)

        limit_files(file.stat().st_size + 10, service.part("store"))
        wait_until(lambda: "as on a full disk" in log_file.read_text(), "the store to stop")
        service.wait_for("/v1/batches")
        assert [batch["id"] for batch in service.get("/v1/batches").json()["batches"]] == [second["id"], first["id"]]


def test_a_silent_worker_is_killed_but_not_for_the_stores_fault(redis, request):
    worker = Child("worker", ["sleep", "600"])
    request.addfinalizer(worker.stop)
    installation = Installation(redis.client)
    watchdog = WorkerWatchdog(worker, installation)
    beat = partial(installation.worker_is_alive, worker_name(worker.process.pid))

    watchdog.check(0)
    watchdog.check(100)  # it may still be starting
    beat()
    watchdog.check(200)
    installation.worker_has_stopped(worker_name(worker.process.pid))
    redis.client.config_set("maxmemory", 1)
    watchdog.check(300)
    redis.client.config_set("maxmemory", 0)
    watchdog.check(310)
    installation.ping()
    assert worker.process.poll() is None
    watchdog.check(320)
    assert worker.process.wait(60) == -signal.SIGKILL
