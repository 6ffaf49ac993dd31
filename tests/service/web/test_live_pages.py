"""Pages that follow work as it goes. The service has no worker, so each test ends the work when it chooses."""

import json
import re

import pytest
from playwright.sync_api import expect

from gustline.backend.store.connection import connect
from gustline.backend.store.seals import Seals
from gustline.backend.store.store import Ending, JobStore
from gustline.core.json_text import compact_json
from gustline.engine.dispatch import answer
from report_templates.views.html import screen_html
from service.web.listing import time_left
from tests.service.web.conftest import assert_accessible
from tests.support.buildings import EXAMPLES, example
from tests.support.stack import api_alone, free_port, redis_server, with_people

LOST = {"type": "urn:gustline:worker-lost", "title": "The job failed", "status": 500, "detail": "A worker stopped."}


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    url = f"redis://127.0.0.1:{(port := free_port())}/0"
    with redis_server(tmp_path_factory.mktemp("idle"), port), api_alone(url) as api:
        api.people, api.redis = with_people(api), connect(url, 30)
        api.store = JobStore(api.redis)
        yield api


def succeed(idle, job_id):
    result = compact_json(answer(json.loads(idle.store.part(job_id, "request"))))
    assert idle.store.end(Ending(job_id, "succeeded", result=result, report=b"%PDF")) == [True]


def test_a_jobs_page_follows_it_to_its_end_and_leaves_the_focus(visit, idle):
    job = idle.people["submitter"].submit(example("billboard"))
    page = visit(f"/jobs/{job['id']}", url=idle.url)
    expect(page.locator("#state")).to_have_text("Queued")
    (link := page.get_by_role("link", name="Request")).focus()
    page.clock.install()
    succeed(idle, job["id"])
    expect(page.get_by_role("heading", name="Governing loads")).to_be_visible()
    expect(page.locator("#actions > *")).to_have_text(
        ["View the PDF", "Download the PDF", "Edit as a new revision", "Delete"]
    )
    expect(link).to_be_focused()

    page.evaluate("() => { window.asked = 0; window.fetch = () => { window.asked += 1; }; }")
    page.clock.run_for(60_000)
    assert page.evaluate("window.asked") == 0


def test_a_batch_is_followed_paged_retried_and_cancelled(visit, idle):
    client = idle.people["submitter"]
    batch = client.submit_batch({"defaults": example("billboard"), "sweep": {"site.wind_speed": [110, 120, 130]}})
    rows = client.rows(batch)
    page = visit(f"/batches/{batch['id']}?limit=2", url=idle.url)
    (following := page.get_by_role("link", name="Next")).focus()
    idle.store.end(*(Ending(row["id"], "failed", error=LOST) for row in rows))
    expect(page.locator("#counts")).to_contain_text("3 of 3 rows ended")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "3")
    expect(following).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#rows tbody tr")).to_have_text([re.compile(r"=130.*A worker stopped\.", re.DOTALL)])

    page.get_by_role("button", name="Retry the failed rows").click()
    expect(page.locator("#counts")).to_contain_text("3 queued")
    page.get_by_role("button", name="Cancel the rest").click()
    expect(page.locator("#counts")).to_contain_text("3 cancelled")


def test_a_job_is_cancelled_and_deleted_only_by_one_who_may(idle):
    own, other = idle.people["engineer"], idle.people["submitter"]
    path = f"/jobs/{own.submit(example('site'))['id']}"
    assert "Cancel the job" not in other.get(path).text
    assert [other.post(f"{path}/{act}").status_code for act in ("cancel", "delete")] == [403, 403]
    assert "This job was cancelled" in own.post(f"{path}/cancel").text
    assert "cannot be undone" in own.get(f"{path}/delete").text
    assert own.get(path).ok
    assert "The job was deleted" in own.post(f"{path}/delete").text
    assert own.get(path).status_code == 404


def test_a_jobs_page_tells_of_its_seal_its_withdrawal_and_its_revision(idle):
    client = idle.people["administrator"]
    succeed(idle, first := client.submit(example("billboard"))["id"])
    seal = {"username": "engineer", "name": "Example Engineer", "jurisdiction": "Exampleland", "licence_number": "7"}
    Seals(idle.redis).add(idle.store.get(first), b"%PDF", b"%PDF sealed", seal | {"sealed_at": "2026-01-02T03:04"})
    shown = client.get(f"/jobs/{first}").text
    assert all(text in shown for text in ("Example Engineer, Exampleland licence 7", "For good", "Withdraw the seal"))
    assert "/delete" not in shown
    assert "Withdraw the seal" not in idle.people["submitter"].get(f"/jobs/{first}").text

    Seals(idle.redis).withdraw(idle.store.get(first), "person administrator", "Wrong <site>")
    revised = client.post("/v1/jobs", json=example("open-sign"), params={"supersedes": first}).json()["id"]
    succeed(idle, revised)
    shown = client.get(f"/jobs/{first}").text
    assert all(text in shown for text in ("by Example Administrator", "Wrong &lt;site&gt;", f'"/jobs/{revised}"'))
    assert "Edit as a new revision" not in shown
    assert all(text in client.get(f"/jobs/{revised}").text for text in (f'"/jobs/{first}"', "this revision changes"))


def test_a_projects_page_lists_its_calculations_above_the_jobs_that_they_revise(visit, idle):
    client = idle.people["submitter"]
    project = {"name": "Example <b>canopy</b>", "number": "26/9 #1", "client": "Société Exemple", "location": "Łódź"}

    def send(supersedes=None, **changes):
        request = example("billboard", project=project | changes)
        job_id = client.post("/v1/jobs", json=request, params={"supersedes": supersedes}).json()["id"]
        succeed(idle, job_id)
        return job_id

    first = send(revision="A")
    other = send(name="Example sign")
    second = send(first, revision="B")
    send(number="26/9 #10")

    page = visit("/jobs?q=lodz+societe+CANO", "viewer", url=idle.url)
    expect(page.locator("#job-list tbody tr")).to_have_count(3)
    assert_accessible(page, "search")
    page.get_by_role("link", name="26/9 #1", exact=True).first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Project 26/9 #1")
    expect(page.locator("tbody tr")).to_contain_text([second[:8], first[:8], other[:8]])
    expect(page.locator("tr.earlier")).to_contain_text([re.compile("Example <b>canopy</b>.*Superseded", re.DOTALL)])
    expect(page.locator("tbody")).to_have_count(2)
    assert_accessible(page, "project")

    one_at_a_time = client.get("/projects", params={"number": project["number"], "limit": 1}).text
    older = client.get(re.search('id="older" href="(.*?)"', one_at_a_time)[1].replace("&amp;", "&")).text
    assert re.findall('<tr id="job-(.*?)"', one_at_a_time + older) == [second, first, other]
    assert 'id="older"' not in older


def marked(value, key=""):
    """With markup in whatever text a user is free to type."""
    if isinstance(value, dict):
        return {name: marked(member, name) for name, member in value.items()}
    if isinstance(value, list):
        return [marked(member) for member in value]
    return f"<q>{value[:20]}" if key in ("name", "component", "label", "reason", "notes", "source") else value


def test_every_kind_of_result_is_drawn_within_the_content_policy_and_users_text_stays_text():
    for name in EXAMPLES:
        html = screen_html(answer(marked(example(name))), "full")
        assert ">Working</h2>" in html, name
        assert not re.search(r"<q>|<style|<script| style=|this PDF", html), name


def test_the_time_left_is_rounded():
    assert [time_left(seconds) for seconds in (0, 42, 58, 3599, 4000)] == [
        f"About {text} left" for text in ("5 s", "40 s", "1 min", "1 h 0 min", "1 h 7 min")
    ]
