"""Argon2id password hashes, and what makes a password acceptable."""

import os
import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

SHORTEST = 10
LONGEST = 200
_OBVIOUS = ("password", "passw0rd", "ergorota", "qwertyuiop", "administrator", "1234567890", "123456789")

# OWASP's parameters for Argon2id. The semaphore keeps a flood of guesses from filling the memory.
_hasher = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
_at_once = threading.BoundedSemaphore(2)


def hash_password(password: str) -> str:
    with _at_once:
        return _hasher.hash(_normal(password))


def matches(password: str, stored: str | None) -> bool:
    """Takes as long without an account as with one, so timing does not show who has an account."""
    against = stored or _decoy()
    try:
        with _at_once:
            return _hasher.verify(against, _normal(password)) and stored is not None
    except VerificationError:
        return False


def weakness(password: str, username: str) -> str | None:
    if not SHORTEST <= len(password) <= LONGEST:
        return f"Use {SHORTEST} to {LONGEST} characters. A few unrelated words work well."
    rest = password.casefold()
    for word in (username.casefold(), *_OBVIOUS):
        rest = rest.replace(word, "") if len(word) > 3 else rest
    if len(set(rest)) < 5:
        return "That is too easy to guess. A few unrelated words work well."
    return None


def _normal(password: str) -> bytes:
    # Keyboards differ in whether "é" is one character or two.
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _decoy() -> str:
    return hash_password(os.urandom(16).hex())
