"""The cases of `bulkflux validate`, and its report."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux import humidity
from bulkflux._api.convert import convert
from bulkflux._api.dispatch import call
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import system_unit
from bulkflux._engine.plan import Request
from bulkflux._io.common.column import Column
from bulkflux._io.common.types import ReadOptions, Unresolved
from bulkflux._io.registry import read_file

_COMPARED = (
    "stress", "sensible_heat_flux", "latent_heat_flux", "evaporation", "drag_coefficient",
    "heat_coefficient", "moisture_coefficient",
)  # fmt: skip
OUTPUTS = (*_COMPARED, "flag")
# Users keep tables that name these cases by number, so the cases never change.
_WINDS = (
    0, 0.2, 0.3, 1, 2.19, 2.21, 2.5, 3, 4.99, 5.01, 7.99, 8.01, 9.99, 10.01, 12, 17, 20, 24.99,
    25.01, 32, 34, 40, 50, 55,
)  # fmt: skip
_DIFFERENCES = (-15, -5, -1, -0.2, 0, 0.2, 2, 8, 20)  # Sea minus air
_HEIGHTS = ((10, 10, 10), (4, 3, 3), (20, 2, 5), (60, 60, 60))
_BANDS = (0.3, 2.2, 5, 8, 25, 50)
_MISTAKES = {-1: "the opposite sign", 10: "CGS", 1000: "CGS", 0.1: "another unit", 0.001: "SI"}


def reference_cases(request: Request) -> xr.Dataset:
    """Return the cases with their regimes and our outputs, in the request's units."""
    combinations = product(_HEIGHTS, _WINDS, _DIFFERENCES)
    heights, wind, difference = map(np.array, zip(*combinations, strict=True))
    count = len(wind)
    sst = np.resize([-1, 10, 20, 29], count) - 30.0 * str(request.scheme).startswith("sea_ice")
    moisture = humidity.specific_humidity(
        relative_humidity=np.resize([50, 75, 98, 85, 60], count), air_temperature=sst - difference
    )
    inputs = {
        "wind_speed": wind,
        "air_temperature": sst - difference,
        "specific_humidity": moisture.round(5),
        "sst": sst,
        "pressure": np.resize([1013, 960, 1040, 1000, 1020, 990, 1008], count),
        "wind_height": heights[:, 0],
        "temperature_height": heights[:, 1],
        "humidity_height": heights[:, 2],
    }
    if any(option.name == "cool_skin" and option.code for option in request.options):
        inputs["shortwave_down"] = np.resize([0, 150, 900, 0, 400, 0, 50], count)
        inputs["longwave_down"] = np.resize([300, 370, 420, 340, 390], count)
    cases = xr.Dataset(coords={"case": 1 + np.arange(count)})
    cases["regime"] = ("case", list(map(_regime, wind, difference, heights[:, 0])))
    for name, values in inputs.items():
        unit = system_unit(QUANTITIES[name].kind, request.units)
        cases[name] = ("case", (values / unit.scale).round(9), {"units": unit.name})
    return cases.assign(call(request, cases, {}).data_vars)


def _regime(wind: float, difference: float, height: float) -> str:
    edges = [0, *_BANDS, 120]
    band = int(np.searchsorted(_BANDS, wind, side="right"))
    stability = "neutral"
    if difference != 0:
        stability = "unstable" if difference > 0 else "stable"
    if abs(difference) > 4:
        stability = f"very {stability}"
    sensors = "sensors at 10 m" if height == 10 else "other heights"
    return f"wind {edges[band]:g} to {edges[band + 1]:g} m/s | {stability} | {sensors}"


def check_results(ours: xr.Dataset, path: Path, units: str, tolerance: float) -> tuple[str, bool]:
    """Return where a table's outputs differ from ours, and whether they agree everywhere."""
    table = read_file(path, ReadOptions(units=units))[0]
    names = [name for name in _COMPARED if name in table.inputs]
    if not names or not table.rows:
        raise InputError(f"{path} must be a table with some of {listed(_COMPARED)}.")
    ours = ours.isel(case=_case_positions(table.labels, table.rows, ours.sizes["case"], path))
    theirs = {}
    for name in [name for name in table.inputs if name in ours and name != "flag"]:
        array, unit = table.inputs[name], ours[name].attrs["units"]
        if isinstance(array, Unresolved):
            raise InputError(array.message)
        theirs[name] = convert(array.values, array.attrs.get("units", unit), unit)
        if name not in OUTPUTS and not np.allclose(theirs[name], ours[name], 1e-4, 1e-6):
            raise InputError(
                f"{name} in {path} is not that of our cases. Give the --scheme, --units and "
                "--cool-skin with which the table was written."
            )
    findings = [list(_findings(ours, name, theirs[name], tolerance)) for name in names]
    lines = [f"{table.rows} cases, to a tolerance of {tolerance:g}:"]
    lines += [line for finding in findings for line in finding]
    return "\n".join(lines), all(len(finding) == 1 for finding in findings)


def _case_positions(labels: dict[str, Column], rows: int, count: int, path: Path) -> Array:
    cells = next((text for name, text in labels.items() if name.lower() == "case"), None)
    if cells is None and rows == count:
        return np.arange(count)
    if cells is not None:
        with suppress(ValueError):
            numbers = np.array([float(cell) for cell in cells.values()])
            if np.isin(numbers, 1 + np.arange(count)).all():
                return numbers.astype(int) - 1
    raise InputError(f"{path} needs a column `case` of numbers from 1 to {count}.")


def _findings(ours: xr.Dataset, name: str, theirs: Array, tolerance: float) -> Iterator[str]:
    expected = ours[name].values
    scale = np.maximum(np.abs(expected), max(np.median(np.abs(expected)) / 100, 1e-300))
    error = np.nan_to_num(np.abs(theirs - expected) / scale, nan=np.inf)
    wrong = error > tolerance
    if not wrong.any():
        yield f"{name}: agrees; the largest difference is {error.max():.1e}"
        return
    worst = int(error.argmax())
    yield f"{name}: differs in {wrong.sum()} cases"
    yield (
        f"  worst is case {int(ours['case'][worst])}: yours {theirs[worst]:.6g}, "
        f"ours {expected[worst]:.6g} {ours[name].attrs['units']}"
    )
    for factor, meaning in _MISTAKES.items():
        if np.mean(np.abs(theirs - factor * expected) < 0.3 * abs(factor) * scale) > 0.8:
            yield f"  yours is about {factor:g} times ours: is it in {meaning}?"
    for column in np.array([regime.split(" | ") for regime in ours["regime"].values]).T:
        for regime in dict.fromkeys(column):
            chosen = column == regime
            verdict = f"{wrong[chosen].sum():4} of {chosen.sum():3} differ"
            if wrong[chosen].any():
                verdict += f", by up to {error[chosen].max():.2g}"
            yield f"  {regime:24}{verdict}"
