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


def log(event: str, *, error: BaseException | None = None, **fields: str | float | None) -> None:
    level = logging.ERROR if error else logging.INFO
    _logger.log(level, event, exc_info=error, extra={"fields": fields})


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
            entry["stack"] = [
                f"{'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno} {frame.name}"
                for frame in traceback.extract_tb(error.__traceback__)[-12:]
            ]
        return json.dumps(entry)


def start_logging(*, quiet: bool = False) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    _logger.setLevel(logging.WARNING if quiet else logging.INFO)
