import pytest

from support.stations import POLICIES, StationShop


@pytest.fixture(params=POLICIES)
def cell(request, shop):
    """Runs the test under each way of keeping the waiting jobs."""
    return StationShop(shop, POLICIES[request.param])


@pytest.fixture
def default_cell(shop):
    """For a test in which the rules play no part."""
    return StationShop(shop, {})
