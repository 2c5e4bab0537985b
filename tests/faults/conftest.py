import pytest

from tests.faults.scenes import BRISK
from tests.live import Stack


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack"), BRISK) as stack:
        yield stack


@pytest.fixture
def user(stack):
    """Someone new, whose runs are cancelled afterwards so that the next test has the workers."""
    stack.wait_until_healthy()
    user = stack.sign_up()
    yield user
    for run in user.get("runs/", page_size=1000)["results"]:
        user.request("POST", f"runs/{run['id']}/cancel/")
