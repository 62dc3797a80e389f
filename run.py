"""Sets Ergorota up in .venv and runs it. It needs only Python 3.11 or newer.

python run.py demo      the application, on example data
python run.py test      the tests; further arguments go to pytest
python run.py serve     or any other `ergorota` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
INSTALLED = HOME / "installed.txt"


def succeeds(*command):
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def pip():
    """Debian ships Python without `ensurepip`, so the system's own pip may have to fill the environment."""
    if succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    if succeeds(sys.executable, "-m", "pip", "--version"):
        return [sys.executable, "-m", "pip", "--python", PYTHON]
    sys.exit("This Python has no pip. On Debian and Ubuntu: sudo apt install python3-venv")


def install(for_tests):
    """Only when something has changed, so that later starts need no network."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    wanted = stamp + (" with tests" if for_tests else "")
    if not PYTHON.exists():
        venv.create(HOME, clear=True, symlinks=os.name != "nt")
    if INSTALLED.exists() and INSTALLED.read_text().startswith(wanted):
        return
    print("Installing into .venv. The first time takes a minute or two.", file=sys.stderr, flush=True)
    options = ["--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt", "--editable"]
    command = [*pip(), "install", *options, ".[dev]" if for_tests else "."]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit("The installation failed; see above. It needs to reach a Python package index.")
    INSTALLED.write_text(wanted)


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        sys.exit("Ergorota needs Python 3.11 or newer.")
    if not arguments:
        sys.exit(__doc__)
    install(for_tests=arguments[0] == "test")
    if arguments[0] == "test":
        os.chdir(ROOT)
        command = ["-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", *arguments[1:]]
    else:
        command = ["-P", "-m", "app.cli", *arguments]
    if os.name == "nt":  # Windows has no real exec
        sys.exit(subprocess.call([PYTHON, *command]))
    os.execv(PYTHON, [str(PYTHON), *command])


if __name__ == "__main__":
    main(sys.argv[1:])
