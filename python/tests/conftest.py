"""The tests run against the installed wheel: `scripts/python && target/python/bin/pytest python/tests`."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def shell():
    """Runs a command that must succeed, with this environment's programs first, and returns its output."""

    def run(*command, cwd=None, timeout=600, **variables):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        env = {**os.environ, "PATH": path, "OMP_NUM_THREADS": "1", **{key: str(it) for key, it in variables.items()}}
        done = subprocess.run(
            list(map(str, command)), cwd=cwd, env=env, timeout=timeout, check=False, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout

    return run
