import pytest

from tests.bench.conftest import bench, socket  # noqa: F401
from tests.service.sites import Depot


@pytest.fixture
def depot(folder):
    return Depot(folder)
