"""The limits are read from files laid out as the kernel lays out its cgroups."""

import pytest

from gustline.backend import machine

LAYOUTS = {
    "version 2, in a container": ("0::/", {"cpu.max": "50000 100000", "memory.max": "64000000"}),
    "version 2, under a limited slice": (
        "0::/a.slice/b.service",
        {
            "a.slice/cpu.max": "100000 100000",
            "a.slice/memory.max": "64000000",
            "a.slice/b.service/cpu.max": "max 100000",
            "a.slice/b.service/memory.max": "max",
        },
    ),
    "version 1, in a container": (
        "4:memory:/docker/example\n2:cpu,cpuacct:/docker/example",
        {
            "cpu,cpuacct/cpu.cfs_quota_us": "100000",
            "cpu,cpuacct/cpu.cfs_period_us": "100000",
            "memory/memory.limit_in_bytes": "64000000",
        },
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_limit_is_heeded(layout, tmp_path):
    assert machine.memory_bytes(tmp_path) > 64_000_000
    membership, limits = LAYOUTS[layout]
    files = {"proc/self/cgroup": membership} | {f"sys/fs/cgroup/{name}": text for name, text in limits.items()}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert (machine.cores(tmp_path), machine.memory_bytes(tmp_path)) == (1, 64_000_000)
