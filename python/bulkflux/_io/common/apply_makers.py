"""Recognise who made a file, and give its variables the meanings in that maker's conventions."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from bulkflux._io.common.makers import MAKERS, NONE, Maker, Meaning
from bulkflux._io.common.names import split_label
from bulkflux._io.common.types import Variable


def makers_of(text: str, names: Collection[str]) -> list[Maker]:
    """`text` is the file's global attributes, or what stands above its header."""
    listing = "\n".join(names)

    def has_all(patterns: str) -> bool:
        return all(re.search(f"(?im)^(?:{pattern})$", listing) for pattern in patterns.split())

    return [m for m in MAKERS if (m.text and re.search(m.text, text)) or any(map(has_all, m.names))]


def with_meanings(variables: Sequence[Variable], makers: Sequence[Maker]) -> list[Variable]:
    missing = tuple(code for maker in makers for code in maker.missing)
    # A maker's list is closed only for files that hold its variables, and not those that cite it.
    closed = [
        maker
        for maker in makers
        if maker.only_these and sum(_meaning(maker, v.name) is not None for v in variables) > 2
    ]
    result = []
    for variable in variables:
        meanings = [(m.name, found) for m in makers if (found := _meaning(m, variable.name))]
        maker, meaning = [*meanings, *((m.name, NONE) for m in closed), ("", variable.meaning)][0]
        if variable.meaning == NONE:
            meaning = NONE
        result.append(
            replace(variable, maker=maker, meaning=meaning, missing=variable.missing + missing)
        )
    return result


def _meaning(maker: Maker, label: str) -> Meaning | None:
    for pattern, meaning in maker.variables.items():
        for name in (label, split_label(label)[0]):
            if found := re.fullmatch(pattern, name, re.IGNORECASE):
                if not found.lastindex:
                    return meaning
                return meaning._replace(
                    height=float(found[1]) * (-1 if meaning.input == "sst" else 1)
                )
    return None
