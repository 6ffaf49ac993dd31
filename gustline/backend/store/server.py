"""What Gustline needs of the Redis server itself."""

from redis.exceptions import NoPermissionError

from gustline.backend.store.connection import Client, reaches_redis
from gustline.backend.store.installation import Installation
from gustline.backend.store.queue import JOB_MESSAGES, TURN_MESSAGES
from gustline.backend.store.scripts import PREFIX

ACL_RULES = "~* +@all -@dangerous +info"


@reaches_redis
def why_unfit(client: Client) -> str:
    """Says why Gustline cannot run on this server, or gives "" if it can."""
    try:
        if client.info("cluster").get("cluster_enabled"):
            return "Redis is in cluster mode, in which a script cannot change several keys. Use a single server."
        client.time()
        client.eval("return 1", 0)
        client.exists(f"{PREFIX}jobs", JOB_MESSAGES, TURN_MESSAGES)
    except NoPermissionError as error:
        return f"Redis's user lacks a permission ({error}). Give it these rules: {ACL_RULES}"
    if Installation(client).memory().evicts:
        return "Redis would drop jobs when it is full. Set its maxmemory-policy to noeviction."
    return ""


@reaches_redis
def is_append_only(client: Client) -> bool:
    """Whether the server writes each change to a file."""
    return bool(client.info("persistence").get("aof_enabled"))
