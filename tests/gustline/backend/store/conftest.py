import pytest

from gustline.backend.store.batches import BatchStore
from gustline.backend.store.store import JobStore


@pytest.fixture
def store(redis):
    return JobStore(redis.client)


@pytest.fixture
def batches(redis):
    return BatchStore(redis.client)
