import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tests.support import Folder

# Seeded and without deadlines, so that a run on a busy machine is the same as any other.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws constants from the project's loaded modules, which would make a test's
# examples depend on the tests that ran before it. It has no setting to turn that off.
providers._get_local_constants = providers.Constants


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Folder(tmp_path)
