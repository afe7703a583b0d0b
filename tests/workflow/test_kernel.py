"""A kernel that dies while it starts."""

import sys

import pytest

from hepnb.workflow.shared_kernel import ClientClosingManager, Kernel, KernelDied

pytestmark = pytest.mark.slow


@pytest.fixture
def dying(monkeypatch):
    """Makes the next few launches end at once, as they do when a port has been taken."""

    def plant(count):
        failures, usual = (
            [[sys.executable, "-c", "pass"]] * count,
            ClientClosingManager.format_kernel_cmd,
        )

        def command(manager, extra_arguments=None):
            return failures.pop() if failures else usual(manager)

        monkeypatch.setattr(ClientClosingManager, "format_kernel_cmd", command)

    return plant


def test_it_is_started_again(dying, tmp_path):
    dying(1)
    kernel = Kernel(tmp_path, 60, {})
    try:
        kernel.start(tmp_path)
        kernel.reset(tmp_path)
        assert kernel.is_alive()
    finally:
        kernel.stop()


def test_but_not_for_ever(dying, tmp_path):
    dying(10)
    kernel = Kernel(tmp_path, 60, {})
    with pytest.raises(KernelDied):
        kernel.start(tmp_path)
    kernel.stop()
