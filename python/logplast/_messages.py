"""What the command would print on standard error."""

import warnings
from typing import TypeVar

T = TypeVar("T")


class Note(UserWarning):
    """Something that logplast has assumed, or that a host will need."""


def noted(result: tuple[T, list[str]]) -> T:
    """Turns the messages into warnings at the line that called the public function."""
    value, messages = result
    for message in messages:
        warnings.warn(message.removeprefix("note: ").removeprefix("warning: "), Note, stacklevel=3)
    return value
