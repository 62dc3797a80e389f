"""Line files that a person can read and edit."""

import json
from collections.abc import Mapping
from typing import Any


def json_bytes(data: Mapping[str, Any]) -> bytes:
    """One line of text for each station, worker and period."""
    entries = []
    for key, value in data.items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"  {json.dumps(item, ensure_ascii=False)}" for item in value) + "\n ]"
        entries.append(f" {json.dumps(key)}: {text}")
    # Half of a surrogate pair cannot be encoded, and its backslash form is also JSON's.
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode(errors="backslashreplace")
