"""Once all files are merged: one form of each input, the sensors' heights, the ice and the gaps."""

from math import isnan

import numpy as np
import xarray as xr

from bulkflux._base import remedies
from bulkflux._base.description import FILE, Description, Fact
from bulkflux._base.errors import InputError, listed
from bulkflux._base.quantities import HUMIDITIES, QUANTITIES, WINDS
from bulkflux._base.units import Unit, parse_unit, system_unit
from bulkflux._containers.sensor_heights import HEIGHT_OF
from bulkflux._containers.xarray_data import check_one_grid
from bulkflux._io.add_snow import add_snow
from bulkflux._io.align_times import COVERAGE
from bulkflux._io.common.match_names import AIR_TEMPERATURES, REQUIRED, ambiguous_inputs
from bulkflux._io.common.names import CHOSEN
from bulkflux._io.common.sample import count_in_words, sample
from bulkflux._io.common.types import (
    FileInputs,
    ReadOptions,
    Unresolved,
    described,
    description_of,
    with_remark,
)
from bulkflux._io.one_grid import refuse_other_grids
from bulkflux._io.turn_winds import turn_to_east

ICE_EDGE = 0.15  # The usual fraction
FREEZING = -1.6  # degC. Analyses give water under ice a temperature of -1.69 to -1.8.
_OFTEN_PATCHY = (
    "pressure",
    "salinity",
    "shortwave_down",
    "longwave_down",
    "precipitation",
    *HUMIDITIES,
)


def settle_inputs(files: FileInputs, options: ReadOptions) -> None:
    _drop_weak_questions(files)
    _keep_one(files, HUMIDITIES, "humidity")
    _keep_one(files, AIR_TEMPERATURES, "air's temperature")
    _keep_one_direction(files)
    _add_heights(files)
    files.inputs.update(ambiguous_inputs(files.inputs, files.unused_names()))
    turn_to_east(files.inputs)
    if not options.apart:
        refuse_other_grids(files, with_times=True)
        add_snow(files.inputs, options.units)
    if files.attrs:
        return
    if _are_alike(files, ("sst", "ice_fraction", "mask")) or not options.apart:
        _note_ice(files, options)
    elif options.blank_ice:
        raise InputError(
            f"{remedies.option('blank_ice')} needs the ice on the SST's times and grid."
        )
    if _are_alike(files, (*WINDS, *AIR_TEMPERATURES, "sst", *_OFTEN_PATCHY)) or not options.apart:
        _note_gaps(files, options)


def _are_alike(files: FileInputs, names: tuple[str, ...]) -> bool:
    try:
        arrays = {name: array for name, array in files.arrays().items() if name in names}
        check_one_grid(arrays)
        xr.align(*arrays.values(), join="exact", copy=False)
    except ValueError:
        return False
    return True


def _drop_weak_questions(files: FileInputs) -> None:
    """Such as that about a pressure aloft, or a maximum wind beside the mean's components."""
    weak = {n for n, value in files.inputs.items() if isinstance(value, Unresolved) and value.weak}
    for name in weak:
        group = next((group for group in REQUIRED if name in group), ())
        if set(group) & (files.inputs.keys() - weak):
            del files.inputs[name]


def _is_empty(value: xr.DataArray | Unresolved) -> bool:
    return isinstance(value, Unresolved) or bool(sample(value).isnull().all())


def _keep_one(files: FileInputs, forms: tuple[str, ...], what: str) -> None:
    present = [name for name in forms if name in files.inputs]
    chosen = [name for name in present if files.ranks.get(name) == CHOSEN]
    if len(chosen) > 1:
        raise InputError(f"Choose one {what}, not {listed(chosen)}.")
    if len(present) < 2:
        return
    kept = next(iter(chosen), None) or next(
        (n for n in present if not _is_empty(files.inputs[n])), present[0]
    )
    present.remove(kept)
    for name in present:
        dropped, array = files.inputs.pop(name), files.inputs[kept]
        if not chosen and isinstance(dropped, xr.DataArray) and isinstance(array, xr.DataArray):
            other = remedies.variable(name, dropped.attrs["source"])
            files.inputs[kept] = with_remark(array, f"for {name} instead, add {other}")


def _keep_one_direction(files: FileInputs) -> None:
    """Components give the direction, unless the user chose a direction or they are empty."""
    inputs = files.inputs
    if not {"wind_u", "wind_v", "wind_from_direction"} <= inputs.keys():
        return
    unwanted = files.ranks.get("wind_from_direction") == CHOSEN or _is_empty(inputs["wind_u"])
    if unwanted and "wind_speed" in inputs:
        del inputs["wind_u"], inputs["wind_v"]
    else:
        del inputs["wind_from_direction"]


def _add_heights(files: FileInputs) -> None:
    heights: dict[str, dict[str, Fact]] = {}
    for name, array in files.arrays().items():
        height = description_of(array).height
        if height and (name in HEIGHT_OF or (name == "sst" and height.value < 0)):
            heights.setdefault(HEIGHT_OF.get(name, "sst_depth"), {})[array.attrs["source"]] = height
    for name, by_source in heights.items():
        if name not in files.inputs:
            files.inputs[name] = _sensor_height(name, by_source)


def _sensor_height(name: str, by_source: dict[str, Fact]) -> xr.DataArray | Unresolved:
    """Return the height that the variables of one sensor agree on."""
    metres = {source: abs(height.value) for source, height in by_source.items()}
    if any(map(isnan, metres.values())):
        problem = f"The file does not settle the height of {listed(metres)}; makers differ"
    elif len(set(metres.values())) > 1:
        problem = listed(f"{source} is at {height:g} m" for source, height in metres.items())
    else:
        source, height = next(iter(by_source.items()))
        words = f"the {name.split('_')[1]} of {source}"
        words += "" if height.origin in (FILE, "its name") else f", by {height.origin}'s convention"
        attrs = Description(words, Fact("m")).as_attribute()
        return xr.DataArray(metres[source], attrs={"units": "m", "source": words, **attrs})
    return Unresolved(f"{problem}. Give it with {remedies.constant(name, 'METRES')}.")


def _unit_of(name: str, array: xr.DataArray, options: ReadOptions) -> Unit:
    kind, stated = QUANTITIES[name].kind, array.attrs.get("units")
    return parse_unit(kind, stated, name) if stated else system_unit(kind, options.units)


def _converted(name: str, array: xr.DataArray, options: ReadOptions) -> xr.Variable:
    unit = _unit_of(name, array, options)
    return array.variable * unit.scale + unit.offset


def _note_ice(files: FileInputs, options: ReadOptions) -> None:
    """Without a field of ice, water at its freezing point is the only sign of it."""
    arrays, ice = files.arrays(), files.inputs.get("ice_fraction")
    if isinstance(ice, Unresolved) and options.blank_ice:
        raise InputError(ice.message)
    if isinstance(ice, xr.DataArray) and options.blank_ice:
        _mask_ice(files, ice, options)
    if "sst" not in arrays:
        return
    sst = arrays["sst"]
    if isinstance(ice, xr.DataArray):
        covered = _converted("ice_fraction", ice, options) > ICE_EDGE
        covered = sst.variable.notnull() & covered
        sign = f"{ice.attrs['source']} shows more than {ICE_EDGE:.0%} of sea ice"
    else:
        celsius = _converted("sst", sst, options)
        covered = (celsius < FREEZING) & (celsius > QUANTITIES["sst"].input.lowest)  # type: ignore[union-attr]
        sign = f"{sst.attrs['source']} is below {FREEZING} degC, as it is under sea ice,"
    count = count_in_words(xr.DataArray(covered))
    if options.blank_ice:
        sst = sst.where(~xr.DataArray(covered)).assign_attrs(sst.attrs)
        if isinstance(ice, xr.DataArray):
            sst = sst.assign_coords(
                {k: c.variable for k, c in ice.coords.items() if k not in sst.coords}
            )
        files.inputs["sst"] = with_remark(sst, f"left out under ice, at {count or 'no point'}")
    elif count:
        files.inputs["sst"] = described(
            sst,
            ice=f"{sign} at {count}. They get the fluxes of open water; "
            f"{remedies.option('blank_ice')} leaves them out.",
        )


def _mask_ice(files: FileInputs, ice: xr.DataArray, options: ReadOptions) -> None:
    """A mask holds even if the SST is then replaced or filled."""
    arrays = files.arrays()
    is_open = ~ice.copy(data=_converted("ice_fraction", ice, options).data > ICE_EDGE)
    if "mask" in arrays:
        is_open = is_open & (arrays["mask"].variable > 0)
    elif "sst" in arrays:
        is_open = is_open & arrays["sst"].variable.notnull()
    words = f"the open water of {ice.attrs['source']}"
    is_open.attrs = {"units": "1", "source": words, **Description(words, Fact("1")).as_attribute()}
    files.inputs["mask"] = is_open


def _note_gaps(files: FileInputs, options: ReadOptions) -> None:
    """Count the points that would have a result but for one of the lesser inputs."""
    arrays = files.arrays()
    wind = next((name for name in WINDS if name in arrays), None)
    main = [arrays[name].variable for name in (wind, *AIR_TEMPERATURES, "sst") if name in arrays]
    for name in [name for name in _OFTEN_PATCHY if name in arrays] if wind else ():
        values = sample(arrays[name]).values
        known = values[~np.isnan(values)]
        if known.size == values.size:
            continue
        lost = arrays[name].variable.isnull()
        for variable in main:
            lost = variable.notnull() & lost
        rule = QUANTITIES[name].input
        if rule and (count := count_in_words(xr.DataArray(lost))):
            unit = _unit_of(name, arrays[name], options)
            usual = np.median(known) * unit.scale + unit.offset if known.size else rule.typical
            usual = float(f"{usual / system_unit(QUANTITIES[name].kind, options.units).scale:.4g}")
            offer = f"{remedies.fill(name, usual)} would give them a result, flagged FILLED."
            if COVERAGE in arrays[name].attrs:  # That note has the count already.
                arrays[name].attrs[COVERAGE] += f" {offer}"
            else:
                gaps = f"{name} is missing at {count}, where wind and temperatures are not; {offer}"
                files.inputs[name] = described(arrays[name], gaps=gaps)
