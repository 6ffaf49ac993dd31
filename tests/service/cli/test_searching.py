import json
from datetime import date

import gustline_client.client
from tests.support.buildings import building
from tests.support.stack import gustline


def test_the_route_the_client_and_the_command_find_jobs_and_rows(api, redis, monkeypatch):
    job = api.submit(building(project={"name": "Quay store", "client": "Société Exemple"}))
    unchecked = [building(project={"name": "Quay sign", "location": place}) for place in ("Łódź", ["no text"])]
    rows = api.rows(api.submit_batch(unchecked))
    newest_first = [rows[1]["id"], rows[0]["id"], job["id"]]

    def listed(**query):
        return [found["id"] for found in api.get("/v1/jobs", params=query).json()["jobs"]]

    assert listed() == listed(project="UAY") == listed(q="quay", in_batch=False) == listed(q="societe") == [job["id"]]
    assert listed(q="") == listed(q="qu", status="queued") == newest_first
    assert listed(q="uay") == listed(q="?") == []
    assert api.get("/v1/jobs", params={"q": "x" * 501}).status_code == 422

    monkeypatch.setattr(gustline_client.client, "_JOBS_A_PAGE", 2)
    found = gustline_client.Client(api.url).search("quay", sealed=False, created_from=date(2020, 1, 1))
    assert [each["id"] for each in found] == newest_first

    redis.client.delete("gustline:search:0")
    gustline("reindex", "--redis-url", redis.url, check=True)
    run = gustline("search", "sign", "QU", "--rows", "--from", "2020-01-01", "--limit", 1, "--url", api.url, check=True)
    assert [each["id"] for each in json.loads(run.stdout)] == newest_first[:1]
    assert "More jobs match" in run.stderr
    assert listed(q="lodz") == [rows[0]["id"]]
