"""Runs a script with this checkout's `core`, or with another's, in a fresh process."""

import json
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parents[2]


def peer_checkout():
    """The folder named on the command line, such as a git worktree of an earlier release."""
    return Path(sys.argv[1]) if len(sys.argv) > 1 else None


def measured(checkout, script, *arguments):
    """The script prints JSON."""
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": str(checkout)},
        capture_output=True,
        check=True,
    )
    return json.loads(done.stdout)
