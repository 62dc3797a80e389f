"""Logs are one JSON object a line. They hold no request paths and no exception texts.

A path may hold a personal link, and an exception's text may quote medical data. So requests are logged by
their route's pattern, and exceptions by type and stack.
"""

import datetime as dt
import json
import logging
import traceback
from pathlib import Path

_logger = logging.getLogger("ergorota")


def log(event: str, *, error: BaseException | None = None, **fields: object) -> None:
    level = logging.ERROR if error else logging.INFO
    _logger.log(level, event, exc_info=error, extra={"fields": fields})


def stack_of(error: BaseException) -> list[str]:
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames[:-3] if Path(frame.filename).is_relative_to(Path(__file__).parent)]
    return [f"{'/'.join(Path(f.filename).parts[-3:])}:{f.lineno} {f.name}" for f in (*ours, *frames[-3:])]


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, object] = {
            "time": dt.datetime.fromtimestamp(record.created, dt.UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "event": str(record.msg).strip(),  # without its arguments, which other libraries fill with input
            **getattr(record, "fields", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            cause = getattr(error, "orig", None)
            entry["error"] = type(error).__name__
            if code := getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None):
                entry["code"] = code
            entry["stack"] = stack_of(error)
        return json.dumps(entry)


def start_logging(*, quiet: bool = False) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    _logger.setLevel(logging.WARNING if quiet else logging.INFO)
