"""Generated requests, valid and not, against a server of this test's own.

For a longer run: ERGOROTA_FUZZ_ROUNDS=300 pytest tests/api/test_schemathesis.py
"""

import os
import subprocess
import sys

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
EXAMPLES = os.environ.get("ERGOROTA_FUZZ_ROUNDS", "3")


def test_no_server_error_and_every_answer_fits_the_description(live, api, nurse, line, tmp_path):
    line.draft()
    token = api(nurse).headers["Authorization"]
    phases = "coverage,fuzzing,stateful" if "ERGOROTA_FUZZ_ROUNDS" in os.environ else "fuzzing"
    options = ["--checks", CHECKS, "--phases", phases, "--max-examples", EXAMPLES, "--seed", "1"]
    options += [
        "--header",
        f"Authorization: {token}",
        "--suppress-health-check",
        "all",
        "--request-timeout",
        "60",
    ]
    command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()"]
    done = subprocess.run(
        [*command, "run", f"{live}/api/v1/openapi.json", *options],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    print(done.stdout, done.stderr)
    assert done.returncode == 0
    assert "Tested: 12" in done.stdout
