"""Print docs/reference.md, from the tables that the library itself uses."""

from collections.abc import Iterable, Iterator

from bulkflux._api.fluxes import flux_request
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.warm_layer import warm_layer_request
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit, units_of
from bulkflux._engine import kernel
from bulkflux._engine.plan import accepted_inputs, offered_outputs, option_vector

CALLS = {
    "all": flux_request("kondo"),
    "COARE": flux_request("coare3p6"),
    "`ocean_forcing`": forcing_request(),
    "`warm_layer`": warm_layer_request("coare3p6", True, "si", None),
}
DEFAULTS = {"humidity_height": "the temperature's", "albedo": "0.055; 0.1 in `ocean_forcing`"}


def table(head: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield f"| {head} |"
    yield "|---" * (head.count("|") + 1) + "|"
    yield from (f"| {' | '.join(row)} |" for row in rows)


def described(name: str) -> list[str]:
    si, cgs = (system_unit(QUANTITIES[name].kind, system).name for system in ("si", "cgs"))
    return [f"`{name}`", QUANTITIES[name].description, si if si == cgs else f"{si}; {cgs}"]


def used_by(names: dict[str, Iterable[str]], name: str) -> str:
    callers = [call for call, known in names.items() if name in known]
    if "all" in callers or "COARE" in callers:
        callers = [call for call in callers if call != "`warm_layer`"]
    return "`fluxes`" if callers[:1] == ["all"] else ", ".join(callers)


def input_rows() -> Iterator[list[str]]:
    accepted: dict[str, Iterable[str]] = {c: accepted_inputs(r) for c, r in CALLS.items()}
    for name, rule in kernel.rules(option_vector(CALLS["all"])).items():
        if name != "time_of_day":
            default = DEFAULTS.get(name, f"{rule.typical:.6g}" if rule.has_default else "")
            possible = f"{rule.lowest:g} to {rule.highest:g}"
            yield [*described(name), possible, default, used_by(accepted, name)]


def output_rows() -> Iterator[list[str]]:
    offered: dict[str, Iterable[str]] = {
        call: offered_outputs(request) for call, request in CALLS.items()
    }
    for name in kernel.OUTPUTS:
        if callers := used_by(offered, name):
            yield [*described(name), callers, "".join(QUANTITIES[name].standard_names.split()[:1])]


def main() -> None:
    aliases = [
        [f"`{name}`", ", ".join(words).replace("@?", "").replace("@", " @")]
        for name in kernel.INPUTS
        if (words := f"{QUANTITIES[name].aliases} {QUANTITIES[name].standard_names}".split())
    ]
    kinds = dict.fromkeys(QUANTITIES[name].kind for name in kernel.INPUTS)
    lines = [
        "# Reference",
        "\n`make generate` writes this page. Python's `help` gives each function's signature.",
        "\n## Inputs",
        "\nEach row gives the SI unit, then the CGS unit. Ranges and defaults are in SI.",
        "`ocean_forcing` and `warm_layer` also take the inputs of `fluxes`. With `sea_ice`, `sst`",
        "may be -90 to 1.\n",
        *table("Name | Meaning | Unit | Possible | Default | Taken by", input_rows()),
        "\n## Outputs",
        "\nWater fluxes in CGS are depths of water of 1 g cm-3. Neutral air has an Obukhov length",
        "of 1e10 m. Coefficients go with the wind and the differences that the scheme uses.\n",
        *table("Name | Meaning | Unit | From | CF standard name", output_rows()),
        "\n## Names recognised in files",
        "\n`t2m @2` means that the name implies a height of 2 m.\n",
        *table("Input | Names", aliases),
        "\n## Units",
        "\nOther spellings of these are understood, such as `m s**-1`, `M/S` and `deg C`.\n",
        *table("Kind | Units", ([k, ", ".join(unit.name for unit in units_of(k))] for k in kinds)),
    ]
    print("\n".join(lines))


if __name__ == "__main__":
    main()
