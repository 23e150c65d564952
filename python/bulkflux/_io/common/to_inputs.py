"""From one file's matched variables to inputs: units, periods, directions and sensor heights."""

from collections.abc import Mapping, Sequence

import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._base.quantities import QUANTITIES
from bulkflux._base.units import parse_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._io.common.match_names import Match
from bulkflux._io.common.types import FileInputs, Unresolved, Variable


def to_inputs(
    file: str,
    variables: Sequence[Variable],
    matches: Mapping[str, Match | Unresolved],
    arrays: Mapping[str, xr.DataArray],
) -> FileInputs:
    """Return the inputs of a file, given the values of its matched variables."""
    result = FileInputs(file, {}, [variable.name for variable in variables])
    for name, match in matches.items():
        if isinstance(match, Unresolved):
            result.inputs[name] = match
            continue
        result.ranks[name] = match.rank
        try:
            result.inputs[name] = _as_input(name, match, arrays[name], file)
        except InputError as error:
            result.inputs[name] = Unresolved(
                f"{error} Declare it with --unit {name}=UNIT (in Python, input_units=)."
            )
    return result


def _as_input(name: str, match: Match, array: xr.DataArray, file: str) -> xr.DataArray:
    attrs = {**array.attrs, "source": match.variable.name}
    if match.unit:
        subject = f"{match.variable.name} in {file}"
        attrs["units"] = parse_unit(QUANTITIES[name].kind, match.unit, subject).name
    if match.height is not None and name in HEIGHT_OF:
        attrs["height"] = match.height
    if match.height is not None and name == "sst" and match.height < 0:
        attrs["height"], attrs["comment"] = -match.height, f"{-match.height:g} m deep"
    if name == "flag" and not array.chunks and array.isin(range(16)).all():
        array = array.astype("uint8")
    if match.towards and name == "wind_from_direction":
        half_turn = 180 / parse_unit("angle", match.unit or "degree", name).scale
        array = array.where(abs(array) > 2 * half_turn, (array + half_turn) % (2 * half_turn))
        attrs["comment"] = "turned by half a circle, from the direction that the wind blows to"
    return array.drop_attrs(deep=False).assign_attrs(attrs)
