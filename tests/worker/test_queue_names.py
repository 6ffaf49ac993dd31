"""Messages outlive an upgrade in the store, so the names of their tasks and queues change only with its format."""

import json
from base64 import b64decode

from tests.support.buildings import building


def messages_in(redis, queue):
    """Each message's task and arguments."""
    messages = [json.loads(stored) for stored in redis.client.lrange(queue, 0, -1)]
    return [(message["headers"]["task"], json.loads(b64decode(message["body"]))[0]) for message in messages]


def test_work_is_queued_under_the_names_of_this_format(api, redis):
    job = api.submit(building())
    api.submit_batch({"jobs": [building()]})
    assert messages_in(redis, "interactive-2") == [("gustline.run_job", [job["id"]])]
    assert messages_in(redis, "bulk-2") == [("gustline.take_turn", [])]
