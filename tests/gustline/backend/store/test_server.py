"""Real servers that are set up in ways that Gustline must refuse, or warn of."""

import pytest

from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.api_keys import ApiKeys
from gustline.backend.store.connection import connect
from gustline.backend.store.server import ACL_RULES
from service.app import create_app
from service.cli.parts import check_store
from tests.support.stack import VALKEY, free_port, is_listening, running, wait_until


def test_cluster_mode_is_refused(tmp_path):
    port = free_port()
    options = ["--bind", "127.0.0.1", "--port", port, "--cluster-enabled", "yes", "--cluster-port", free_port()]
    with running([VALKEY, *options], cwd=tmp_path):
        wait_until(lambda: is_listening(port), "Redis")
        with pytest.raises(SettingError, match="cluster mode"):
            check_store(connect(f"redis://127.0.0.1:{port}", 5))


def test_a_user_is_told_what_it_lacks(redis):
    user = connect(redis.url.replace("//", "//example:word@"), 5)
    for lack in ("-info", "-@scripting", "-time", "resetkeys ~gustline:*"):
        redis.client.execute_command("ACL", "SETUSER", "example", "reset", "on", ">word", *ACL_RULES.split())
        check_store(user)
        redis.client.execute_command("ACL", "SETUSER", "example", *lack.split())
        with pytest.raises(SettingError, match=r"lacks a permission .* \+info"):
            check_store(user)


def test_a_redis_that_keeps_nothing_is_warned_of_and_never_reopens_the_service(redis, caplog):
    check_store(redis.client)
    assert caplog.text == ""
    redis.client.config_set("appendonly", "no")
    check_store(redis.client)
    assert "appendonly off" in caplog.text

    api = create_app(Settings(redis_url=redis.url)).test_client()
    assert "\ngustline_store_append_only 0.0\n" in api.get("/metrics").text
    assert api.get("/v1/people").status_code == 200
    _, token = ApiKeys(redis.client).create("example", "administrator")
    assert api.get("/v1/people", headers={"Authorization": f"Bearer {token}"}).status_code == 200
    redis.client.flushall()
    assert api.get("/v1/people").status_code == 401
