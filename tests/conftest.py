import pytest
from hypothesis import HealthCheck, settings

from bezimp._native import dispatch

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(params=dispatch.vector_paths())
def vector_path(request):
    """Runs a test once on each vector path that this CPU has."""
    before = dispatch.vector_path()
    dispatch.use_vector_path(request.param)
    yield request.param
    dispatch.use_vector_path(before)
