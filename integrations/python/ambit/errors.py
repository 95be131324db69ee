"""Why a call has no answer."""

from collections.abc import Sequence
from typing import Any


class AmbitError(Exception):
    """A call has no answer."""


class Unavailable(AmbitError):
    """The server cannot be reached, failed, or gave a reply that is not one of Ambit's."""


class Refused(AmbitError):
    """The server gave a 4xx. `code` is for programs, and `message` for people."""

    def __init__(self, status: int, code: str, message: str, faults: Sequence[Any] = ()) -> None:
        super().__init__(status, code, message, faults)
        self.status, self.code, self.message, self.faults = status, code, message, faults

    def __str__(self) -> str:
        return f"{self.status} {self.code}: {self.message}"


def is_bad_input(error: AmbitError) -> bool:
    """Whether the request itself is at fault, and not the server or the caller's credential."""
    return isinstance(error, Refused) and error.status in (400, 413)
