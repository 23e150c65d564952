"""Print docs/reference.md, from the tables that the library itself uses."""

from collections.abc import Callable, Iterable, Iterator

from bulkflux._api.fluxes import flux_request
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.warm_layer import warm_layer_request
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit, units_of
from bulkflux._engine import kernel
from bulkflux._engine.plan import Request, Task, accepted_inputs, offered_outputs, option_vector

COARE = ["coare3p0", "coare3p5", "coare3p6"]
FORCING = forcing_request()
WARM_LAYER = warm_layer_request("coare3p6", True, "si", None)
RADIATION = Request(Task("radiation", "radiation", (), ()), "kondo")
DEFAULTS = {
    "humidity_height": "the temperature's",
    "albedo": "0.055; 0.1 in `ocean_forcing`",
    "latitude": "45; none for radiation",
    "ice_fraction": "1 in `fluxes`; 0 in `ocean_forcing`",
}
Names = Callable[[Request], Iterable[str]]


def table(head: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield f"| {head} |"
    yield "|---" * (head.count("|") + 1) + "|"
    yield from (f"| {' | '.join(row)} |" for row in rows)


def described(name: str) -> list[str]:
    si, cgs = (system_unit(QUANTITIES[name].kind, system).name for system in ("si", "cgs"))
    return [f"`{name}`", QUANTITIES[name].description, si if si == cgs else f"{si}; {cgs}"]


def used_by(names: Names, name: str) -> str:
    """Return `fluxes` if it has the name with every scheme; or else the schemes and other calls."""
    schemes = [scheme for scheme in kernel.SCHEMES if name in names(flux_request(scheme))]
    if len(schemes) == len(kernel.SCHEMES):
        return "`fluxes`"
    callers = [f"`{scheme}`" for scheme in schemes]
    if set(COARE) <= set(schemes):
        callers = ["COARE", *(f"`{scheme}`" for scheme in schemes if scheme not in COARE)]
    if name == "salinity":
        callers.append("`fluxes` with `use_salinity`")
    if name in names(FORCING):
        callers.append("`ocean_forcing`")
    if not schemes and name in names(WARM_LAYER):
        callers.append("`warm_layer`")
    if not callers and name in names(RADIATION):
        callers.append("[`radiation`](radiation.md)")
    return ", ".join(callers)


def input_rows() -> Iterator[list[str]]:
    for name, rule in kernel.rules(option_vector(flux_request("kondo"))).items():
        default = DEFAULTS.get(name, f"{rule.typical:.6g}" if rule.has_default else "")
        possible = f"{rule.lowest:g} to {rule.highest:g}"
        yield [*described(name), possible, default, used_by(accepted_inputs, name)]


def output_rows() -> Iterator[list[str]]:
    for name in kernel.OUTPUTS:
        if callers := used_by(offered_outputs, name):
            yield [*described(name), callers, "".join(QUANTITIES[name].standard_names.split()[:1])]


def main() -> None:
    aliases = [
        [f"`{name}`", ", ".join(words).replace("@?", "").replace("@", " @")]
        for name in kernel.INPUTS
        if (words := f"{QUANTITIES[name].aliases} {QUANTITIES[name].standard_names}".split())
    ]
    kinds = dict.fromkeys(QUANTITIES[name].kind for name in kernel.INPUTS)
    lines = [
        "# Inputs and outputs",
        "\nThese names are the same in [Python](api/python.md), [Fortran](api/fortran.md),",
        "[C](api/c.md) and the [commands](api/commands.md). `make generate` writes this page.",
        "\n## Inputs",
        "\nEach row gives the SI unit, then the CGS unit. Ranges and defaults are in SI.",
        "`ocean_forcing` and `warm_layer` also take the inputs of `fluxes`. Over ice, `sst`",
        "may be -90 to 1. In Python, `time` gives `day_of_year` and `time_of_day` from dates.",
        "[Radiation](radiation.md) lists the inputs of its functions.\n",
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
