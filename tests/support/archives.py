"""Archives for the tests and the benchmarks: a folder, and a real S3 server on loopback."""

import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from gustline.backend.archive import open_archive
from gustline.backend.settings import Settings
from gustline.backend.store.checking import StoreCheck
from gustline.backend.store.moving import DOOMED, Mover
from tests.support.stack import free_port, is_listening, running, wait_until

RCLONE = Path(sys.executable).with_name("rclone")


def archive_at(address, client):
    return open_archive(Settings(archive=str(address)), client)


def settle(client, archive):
    """Does all that the API's thread would do, given time."""
    mover = Mover(client, archive)
    while job_ids := mover.due(after_hours=0):
        mover.move(job_ids)
    if names := client.zrange(DOOMED, 0, -1):
        client.zadd(DOOMED, dict.fromkeys(names, 0))
    while mover.has_removals():
        mover.remove_some()


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.glob("jobs/**/*") if path.is_file())


def remarks(client, archive):
    return [tuple(remark) for remark in StoreCheck(client, archive).remarks()]


def with_a_bit_changed(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


def s3_variables(port):
    return {
        "AWS_ACCESS_KEY_ID": "example-id",
        "AWS_SECRET_ACCESS_KEY": "example-secret",
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "AWS_REGION": "us-east-1",
        # So that not even a fault in Gustline could send a test to a real metadata address.
        "AWS_METADATA_ENDPOINT": f"http://127.0.0.1:{port}",
    }


@contextmanager
def s3_server(folder):
    """Each subfolder is a bucket. The process's `variables` reach it."""
    port = free_port()
    command = [RCLONE, "serve", "s3", folder, "--addr", f"127.0.0.1:{port}", "--auth-key", "example-id,example-secret"]
    with running([*command, "--config", ""], stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: is_listening(port), "the S3 server")
        process.variables = s3_variables(port)
        yield process
