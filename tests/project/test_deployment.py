"""The ways to install and run Gustline. No Docker engine is needed: Compose's commands run as plain processes."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support import pdfs
from tests.support.buildings import ROOT, example
from tests.support.stack import VALKEY, Client, free_port, is_listening, running, serving, wait_until

BIN = Path(sys.executable).parent
ON_PATH = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
PASSWORD = "0123456789abcdef"


def compose_config(**env):
    command = [BIN / "docker-compose", "--env-file", os.devnull, "config", "--format", "json"]
    return subprocess.run(command, cwd=ROOT, env=os.environ | env, capture_output=True, text=True)


def test_compose_refuses_to_run_without_a_password():
    assert "put REDIS_PASSWORD in .env" in compose_config(REDIS_PASSWORD="").stderr


def test_compose_publishes_on_loopback_keeps_its_files_and_passes_the_workers_settings():
    settings = {"GUSTLINE_TIME_LIMIT": "77", "GUSTLINE_LOG_LEVEL": "debug"}
    config = json.loads(compose_config(REDIS_PASSWORD=PASSWORD, **settings).stdout)
    api, worker = config["services"]["api"], config["services"]["worker"]
    assert [(port["host_ip"], port["published"]) for port in api["ports"]] == [("127.0.0.1", "8000")]
    assert [volume["target"] for volume in api["volumes"]] == [api["environment"]["GUSTLINE_ARCHIVE"], "/backups"]
    assert all(f" {volume['target']}" in (ROOT / "Dockerfile").read_text() for volume in api["volumes"])
    assert settings.items() <= worker["environment"].items()
    assert "volumes" not in worker
    gateway = config["networks"]["default"]["ipam"]["config"][0]["subnet"].replace(".0/24", ".1")
    assert f"GUSTLINE_TRUSTED_PROXIES={gateway}" in (ROOT / "docs/operations/configuration.md").read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units(tmp_path):
    for unit in (ROOT / "deploy").glob("gustline*"):
        (tmp_path / unit.name).write_text(unit.read_text().replace("/opt/gustline/.venv/bin", str(BIN)))
    run = subprocess.run(["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "gustline" not in run.stderr


def test_the_compose_files_own_commands_make_a_report(tmp_path):
    services = json.loads(compose_config(REDIS_PASSWORD=PASSWORD, GUSTLINE_FIRM_NAME="Example Firm").stdout)["services"]
    assert [volume["target"] for volume in services["redis"]["volumes"]] == ["/data"]
    assert all("healthcheck" in service for service in services.values())
    assert not {"ports", "container_name"} & (services["worker"].keys() | services["redis"].keys())
    redis_port, api_port = free_port(), free_port()

    def environment(name):
        """Only addresses and folders differ from the containers'."""
        given = {
            key: text.replace("redis:6379", f"127.0.0.1:{redis_port}")
            for key, text in services[name]["environment"].items()
        }
        if "GUSTLINE_ARCHIVE" in given:
            given["GUSTLINE_ARCHIVE"] = str(tmp_path / "archive")
        return given | ON_PATH | {"GUSTLINE_HOST": "127.0.0.1", "GUSTLINE_PORT": str(api_port)}

    def run(name, command):
        return subprocess.run(command, env=os.environ | environment(name), capture_output=True, text=True)

    program, *flags = services["redis"]["command"]
    assert program == "redis-server"
    with ExitStack() as stack:
        stack.enter_context(running([VALKEY, *flags, "--bind", "127.0.0.1", "--port", redis_port], cwd=tmp_path))
        wait_until(lambda: is_listening(redis_port), "Redis")
        assert (
            "Cannot use Redis"
            in run("api", ["gustline", "keys", "list", "--redis-url", f"redis://127.0.0.1:{redis_port}"]).stderr
        )
        client = Client(api_port, run("api", ["gustline", "keys", "create", "first"]).stdout.strip())
        for name in ("api", "worker", "worker"):
            stack.enter_context(running(services[name]["command"], environment(name)))
        wait_until(lambda: client.get("/readyz").json().get("workers") == 2, "both workers")
        assert "Example Firm" in pdfs.pages(client.report(client.submit(example("office"))))[0]
        assert [run(name, services[name]["healthcheck"]["test"][1:]).returncode for name in ("api", "worker")] == [0, 0]
    assert (tmp_path / "appendonlydir").is_dir()


def test_the_image_does_not_run_as_root():
    assert re.findall(r"^USER (\w+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["gustline"]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(site := tmp_path / "site")
    assert (site / "report_templates/fonts/LICENSE.txt").is_file()
    installed = {path.name for path in site.iterdir() if not path.name.endswith(".dist-info")}
    assert installed == {"gustline", "gustline_client", "report_templates", "service", "worker"}
    for package in ("gustline", "service"):
        assert len(list((site / package).glob("*.py"))) <= 5
    assert (site / "service/examples/office.json").is_file()

    # Another program's packages, of names that are common, come first on the path.
    for name in ("cli", "drawings", "jobs", "settings", "sheets", "signing"):
        (tmp_path / "program" / name).mkdir(parents=True)
        (tmp_path / "program" / name / "__init__.py").write_text("raise ImportError('It belongs to another program')")
    env = {"PYTHONPATH": f"{tmp_path / 'program'}{os.pathsep}{site}"}
    where = [sys.executable, "-c", "import report_templates; print(report_templates.FOLDER)"]
    assert subprocess.check_output(where, cwd=tmp_path, env=os.environ | env, text=True).startswith(str(site))
    with serving(tmp_path / "data", env=env, cwd=tmp_path) as service:
        assert "Riverside office" in pdfs.pages(service.report(service.submit(example("office"))))[0]
        assert all(service.get(path).ok for path in ("/docs", "/static/docs.js", "/docs/swagger-ui.css"))
        assert "Start from an example" in service.get("/").text


def test_importing_the_library_loads_the_engine_alone():
    code = "import sys, gustline; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split())
    assert "gustline.engine.calculation" in loaded
    heavy = {"celery", "flask", "openpyxl", "pint", "pyhanko", "redis", "weasyprint"}
    assert loaded & {*heavy, "gustline.backend", "gustline.spreadsheets"} == set()


def test_requirements_are_pinned_and_name_no_host():
    for name in ("requirements.txt", "requirements-dev.txt"):
        text = (ROOT / name).read_text()
        assert "://" not in text
        assert all("==" in line for line in text.splitlines() if line[0].isalnum())
