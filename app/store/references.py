"""Line files refer to workers and stations by key, the tables by id. This translates, either way."""

from collections.abc import Mapping
from typing import Any


def translated(
    values: Mapping[str, Any], workers: Mapping[Any, Any], stations: Mapping[Any, Any]
) -> dict[str, Any]:
    """Keys of a worker, a station or an hour rule, with references replaced and unknown ones left out."""
    result = dict(values)
    lists = {"barred": stations, "stations": stations, "competence_order": workers, "workers": workers}
    for key, names in lists.items():
        if result.get(key) is not None:
            result[key] = [names[entry] for entry in result[key] if entry in names]
    if result.get("max_minutes") and "stations" not in result:  # an hour rule's is a plain number
        as_text = {str(old): str(new) for old, new in stations.items()}
        result["max_minutes"] = {
            as_text[s]: most for s, most in result["max_minutes"].items() if s in as_text
        }
    if result.get("ranking"):
        groups = (tier if isinstance(tier, list) else [tier] for tier in result["ranking"])
        kept = ([stations[entry] for entry in tier if entry in stations] for tier in groups)
        result["ranking"] = [tier[0] if len(tier) == 1 else tier for tier in kept if tier]
    if (result.get("history") or {}).get("station_minutes"):
        worked = translated({"max_minutes": result["history"]["station_minutes"]}, workers, stations)
        result["history"] = result["history"] | {"station_minutes": worked["max_minutes"]}
    return result
