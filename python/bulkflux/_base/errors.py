"""The error and the warning for bad input, and the wording that their messages share."""

import os
import sys
import warnings
from collections.abc import Collection, Iterable

# The attribute of a placeholder from `read`: what to ask if a call turns out to need that input.
QUESTION = "bulkflux_question"


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""

    __module__ = "bulkflux"


class InputWarning(UserWarning):
    """Some points are impossible and have no fluxes, or something about a file was assumed."""

    __module__ = "bulkflux"


def warn(message: str) -> None:
    """Issue an InputWarning from the line of the user's program that called us."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def listed(words: Iterable[str], last: str = "and") -> str:
    """Return 'a, b and c'."""
    *most, final = words
    return f"{', '.join(most)} {last} {final}" if most else final


def nearest(word: object, choices: Collection[str]) -> str:
    """Return a sentence that offers the choice nearest to a wrong word, or else every choice."""
    from difflib import get_close_matches

    folded = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(word).lower(), folded, n=1)
    if close:
        return f"Did you mean {folded[close[0]]!r}?"
    return f"The choices are {listed(map(repr, choices))}." if choices else ""


def choose(what: str, word: object, choices: Collection[str]) -> int:
    """Return the position of a word among the choices, or refuse it."""
    for position, choice in enumerate(choices):
        if isinstance(word, str) and word == choice:
            return position
    raise InputError(f"{word!r} is not a known {what}. {nearest(word, choices)}")


def as_one_message(questions: Iterable[str]) -> str:
    first, *others = dict.fromkeys(questions)
    lines = (f"- {question}" for question in (first, *others))
    return "\n".join([f"{1 + len(others)} things are in doubt:", *lines]) if others else first
