"""The public names are imported only when they are first used."""

import subprocess
import sys

import pytest

import hepnb.notebook


@pytest.mark.parametrize("package", [hepnb, hepnb.notebook])
def test_each_public_name_is_found_and_no_other(package):
    for name in package.__all__:
        assert getattr(package, name).__name__.rpartition(".")[2] == name
        assert dir(package).count(name) == 1
    with pytest.raises(AttributeError, match=f"'{package.__name__}' has no attribute 'absent'"):
        _ = package.absent


def test_one_name_does_not_import_the_others():
    script = "import sys; from hepnb.notebook import factor; print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_the_older_names_for_elasticities_still_work():
    assert hepnb.notebook.plot.levers is hepnb.notebook.plot.elasticities
