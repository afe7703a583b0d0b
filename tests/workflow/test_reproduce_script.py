"""How reproduce.sh installs. A stand-in for Python notes each command and installs nothing."""

import os
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script"),
]

STAND_IN = f"""\
#!/usr/bin/env bash
if [ "$2 $3" = "pip config" ]; then exec "{sys.executable}" "$@"; fi
echo "$* | ${{UV_DEFAULT_INDEX:-}}" >>commands
[[ "$*" != *libroadrunner* ]]
"""


@pytest.fixture
def commands_of(tmp_path):
    pytest.importorskip("pip")
    for name in ("reproduce.sh", "pyproject.toml", "requirements.txt", "requirements-dev.txt"):
        shutil.copy(ROOT / name, tmp_path)
    python = tmp_path / ".venv/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(STAND_IN)
    python.chmod(0o755)

    def run(pip_conf, *arguments, **variables):
        (tmp_path / "pip.conf").write_text(pip_conf)
        env = {"PATH": os.environ["PATH"], "PIP_CONFIG_FILE": "pip.conf", **variables}
        line = ["bash", "reproduce.sh", *arguments]
        subprocess.run(line, cwd=tmp_path, env=env, check=True, timeout=120)
        return (tmp_path / "commands").read_text().splitlines()

    return run


@pytest.mark.parametrize(
    ("variables", "expected"),
    [({}, "file:///from/the/file"), ({"PIP_INDEX_URL": "file:///from/env"}, "file:///from/env")],
)
def test_uv_is_given_the_mirror_that_pip_would_use(commands_of, variables, expected):
    commands = commands_of("[global]\nindex-url = file:///from/the/file\n", **variables)
    mirrors = [line.partition(" | ")[2] for line in commands if line.startswith("-m uv")]
    assert mirrors == [expected, expected]


def test_where_pip_may_use_no_index_uv_is_not_used(commands_of):
    commands = commands_of("[install]\nno-index = true\n")
    assert not [line for line in commands if "uv" in line]
    assert "-m pip install -q --require-hashes -r requirements.txt | " in commands


def test_a_peer_that_cannot_be_installed_stops_nothing(commands_of):
    commands = commands_of("", "--peers", "libroadrunner", "pyr0compute")
    assert "libroadrunner" in commands[-2] and "pyr0compute" in commands[-1]
    assert not [line for line in commands if "heyoka" in line]
