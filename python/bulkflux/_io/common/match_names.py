"""Match a file's variables to inputs. An ambiguous name is unresolved, never guessed."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from bulkflux._base import remedies
from bulkflux._base.description import USER, Fact
from bulkflux._base.errors import listed
from bulkflux._base.quantities import HUMIDITIES, WINDS
from bulkflux._io.common.identify import COARE_MARKS, Match, identify
from bulkflux._io.common.names import AMBIGUOUS, CHOSEN, label_key, name_key
from bulkflux._io.common.types import TIME, ReadOptions, Unresolved, Variable

POSITIONS = {"latitude", "longitude"}  # Inputs that also label a row
AIR_TEMPERATURES = ("air_temperature", "potential_temperature")
IN_THE_SEA = ("sst", "salinity", "current_u", "current_v")
REQUIRED = (WINDS[:4], AIR_TEMPERATURES, ("sst",), HUMIDITIES)  # A call needs one of each.
ALWAYS_USED = (*(name for group in REQUIRED for name in group), "pressure")
# Statistics over time, in CF's words, that can stand for the input itself
_USABLE_STATISTICS = ("", "point", "mean", "sum", "median", "mid_range")

Matches = dict[str, Match | Unresolved]


def for_file(options: ReadOptions, path: Path) -> ReadOptions:
    """Resolve choices of the form FILE:NAME. A file that has one takes no bare column number."""
    own, general = {}, {}
    for name, choice in options.variables.items():
        file, _, word = str(choice).rpartition(":")
        if file and (file == path.name or Path(file).resolve() == path.resolve()):
            own[name] = word
        else:
            general[name] = choice
    if own:
        general = {n: c for n, c in general.items() if n == TIME or not str(c).isdecimal()}
    return replace(options, variables=general | own)


def chosen_variables(variables: Sequence[Variable], choice: str | int) -> list[Variable]:
    """Return the variables that a choice names: exactly, by column number, or loosely."""
    text = str(choice).strip()
    found = [v for v in variables if v.name == text]
    if not found and text.isdecimal():
        found = [v for v in variables if str(v.column) == text]
    if not found and (key := name_key(text)):
        found = [v for v in variables if key in (name_key(v.name), label_key(v.name))]
    return found


def match_inputs(
    variables: Sequence[Variable],
    options: ReadOptions,
    has_data: Callable[[Variable], bool] = lambda variable: True,
) -> Matches:
    """Return, for each input that the variables offer, its match."""
    keys = {label_key(variable.name) for variable in variables}
    coare = keys >= COARE_MARKS and "v" not in keys
    identified = {variable: identify(variable, coare) for variable in variables}
    candidates: dict[str, list[Match]] = {}
    for name, choice in options.variables.items():
        if name != TIME and choice is not None and (found := chosen_variables(variables, choice)):
            candidates[name] = [replace(identified[variable][1], rank=CHOSEN) for variable in found]
    taken = {match.variable for matches in candidates.values() for match in matches}
    unusable: Matches = {}
    for variable, (known_as, match) in identified.items():
        name = known_as or ""
        if not name or name in options.variables or variable in taken:
            continue
        if variable.statistic in _USABLE_STATISTICS:
            candidates.setdefault(name, []).append(match)
        else:
            unusable[name] = Unresolved(
                f"{variable.name} is a {variable.statistic.replace('_', ' ')} over time, and so "
                f"is not taken for {name}. To take it anyway: "
                f"{remedies.variable(name, variable.name)}.",
                weak=True,
            )
    best = {name: _best_match(name, found, options, has_data) for name, found in candidates.items()}
    return best | {name: why for name, why in unusable.items() if name not in best}


def _best_match(
    name: str, matches: list[Match], options: ReadOptions, has_data: Callable[[Variable], bool]
) -> Match | Unresolved:
    best = [match for match in matches if match.rank == min(m.rank for m in matches)]
    if len(best) > 1 and name in IN_THE_SEA and _differ_only_in_depth(best):
        best = [_by_depth([m for m in best if has_data(m.variable)] or best, best, options)]
    if len(best) > 1:
        names = [match.variable.name for match in best]
        words = names if len(set(names)) == len(names) else [m.variable.column for m in best]
        return Unresolved(f"{name} could be {listed(names, 'or')}. {how_to_choose(name, words)}")
    if name in options.input_units:
        return replace(best[0], unit=Fact(options.input_units[name], USER))
    return best[0]


def _differ_only_in_depth(matches: Sequence[Match]) -> bool:
    depths = {match.height.value for match in matches if match.height and match.height.value <= 0}
    stems = {re.sub(r"[\d\W_]+", "", match.variable.name) for match in matches}
    return len(depths) == len(matches) and len(stems) == 1


def _by_depth(usable: list[Match], every: list[Match], options: ReadOptions) -> Match:
    wanted = options.depth or 0
    match = min(usable, key=lambda m: abs(m.height.value + wanted) if m.height else 0)
    return replace(match, remark=choice_of_depth(len(every), options))


def choice_of_depth(count: int, options: ReadOptions) -> str:
    if options.depth is not None:
        return f"of {count} depths, the nearest to {options.depth:g} m that has data"
    other = remedies.option("depth", 5)
    return f"of {count} depths, the shallowest that has data ({other} chooses another)"


def how_to_choose(name: str, words: Sequence[str | int | None]) -> str:
    return f"Choose with {listed((remedies.variable(name, word) for word in words), 'or')}."


def ambiguous_inputs(present: Collection[str], unused: Collection[str]) -> dict[str, Unresolved]:
    """Return the required inputs that only an ambiguous name could supply."""
    unresolved = {}
    for group in REQUIRED:
        guesses = [
            (name, label)
            for label in unused
            for name in AMBIGUOUS.get(label_key(label), "").split()
            if name in group
        ]
        if guesses and not any(name in present for name in group):
            labels = listed(dict.fromkeys(repr(label) for _, label in guesses))
            answers = ", ".join(remedies.variable(name, label) for name, label in guesses)
            unresolved[group[0]] = Unresolved(
                f"Nothing is surely {group[0]}: makers differ on what they mean by {labels}. "
                f"Add what is right of: {answers}."
            )
    return unresolved
