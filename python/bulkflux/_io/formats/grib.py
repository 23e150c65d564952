"""Read the fields of a GRIB file that lie at or near the surface."""

import logging
import tempfile
from pathlib import Path

import cfgrib
import eccodes
import numpy as np
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.types import SPAN, FileInputs, ReadOptions
from bulkflux._io.formats.cf.dataset import read_dataset
from bulkflux._io.formats.cf.storage import chunked

_ABOVE, _USUAL_HEIGHT = "heightAboveGround", 10  # m
_OVER_TIME = ("avg", "accum")
_STEP_SECONDS = {0: 60, 1: 3600, 2: 86400, 10: 10800, 11: 21600, 12: 43200, 13: 1}  # GRIB's codes
_LEVELS = ("surface", "meanSea", _ABOVE)


def read(path: Path, options: ReadOptions) -> list[FileInputs]:
    logging.getLogger("cfgrib").setLevel(logging.CRITICAL)
    datasets = []
    # cfgrib would otherwise leave its index beside the file.
    with library_errors(path, "GRIB"), tempfile.TemporaryDirectory() as folder:
        for level in _LEVELS:
            keywords = {
                "indexpath": str(Path(folder, "{short_hash}.idx")),
                "filter_by_keys": {"typeOfLevel": level},
                "time_dims": ("valid_time",),
                "read_keys": ["marsClass", "uvRelativeToGrid"],
                "errors": "raise",
            }
            try:
                found = cfgrib.open_datasets(
                    str(path), backend_kwargs=keywords, decode_timedelta=False
                )
            except KeyError as error:
                if error.args != ("paramId",):  # cfgrib raises that for a level without fields.
                    raise
                continue
            datasets += [_without_level(chunked(dataset), level) for dataset in found]
        _add_spans(datasets, path)
    if not datasets:
        raise InputError(f"{path} has no field at the surface, at sea level or just above ground.")
    datasets = _one_of_each(datasets)
    if not any("sst" in dataset for dataset in datasets):
        datasets = [_with_sst(dataset) for dataset in datasets]
    return [read_dataset(str(path), dataset, options) for dataset in datasets]


def _add_spans(datasets: list[xr.Dataset], path: Path) -> None:
    """Give each mean or total its seconds at every time. cfgrib keeps those of one message."""
    wanted = [a for d in datasets for a in d.values() if a.attrs.get("GRIB_stepType") in _OVER_TIME]
    spans = {}
    with path.open("rb") as file:
        while wanted and (message := eccodes.codes_grib_new_from_file(file)) is not None:
            try:
                if eccodes.codes_get(message, "stepType") in _OVER_TIME:
                    keys = ("paramId", "validityDate", "validityTime", "startStep", "endStep")
                    field, day, time, start, end = (
                        eccodes.codes_get(message, k, int) for k in keys
                    )
                    unit = _STEP_SECONDS.get(eccodes.codes_get(message, "stepUnits", int), np.nan)
                    spans[field, f"{day}{time:04}"] = (end - start) * unit
            finally:
                eccodes.codes_release(message)
    for array in wanted:
        times = np.ravel(array["valid_time"].dt.strftime("%Y%m%d%H%M"))
        found = [spans.get((array.attrs["GRIB_paramId"], time), np.nan) for time in times]
        if np.isfinite(found).all():
            array.attrs[SPAN] = found


def _one_of_each(datasets: list[xr.Dataset]) -> list[xr.Dataset]:
    """A forecast also has fields for wind farms, and means beside instants. Leave those out."""
    sensors = [d for d in datasets if _ABOVE in d.coords and d[_ABOVE].min() <= _USUAL_HEIGHT]
    low = [d for d in datasets if _ABOVE not in d.coords] + sensors if sensors else datasets
    instants = {name for d in low for name in d if d[name].attrs.get("GRIB_stepType") == "instant"}
    result = []
    for dataset in low:
        means = [
            n for n in instants & set(dataset) if dataset[n].attrs["GRIB_stepType"] != "instant"
        ]
        result.append(dataset.drop_vars(means))
    return result


def _without_level(dataset: xr.Dataset, level: str) -> xr.Dataset:
    if level == _ABOVE:
        for array in dataset.values():
            array.encoding["coordinates"] = level
        return dataset
    if "t" in dataset:  # cfgrib calls it air temperature, but it is that of the ground or sea.
        dataset["t"].attrs["standard_name"] = "surface_temperature"
    return dataset.drop_vars(level, errors="ignore")


def _with_sst(dataset: xr.Dataset) -> xr.Dataset:
    """NCEP's files hold the SST as the surface temperature where there is no land or ice."""
    ice = next((name for name in ("siconc", "ci") if name in dataset), None)
    if ice is None or not {"t", "lsm"} <= dataset.keys():
        return dataset
    sst = dataset["t"].where((dataset["lsm"] == 0) & (dataset[ice] == 0)).drop_attrs(deep=False)
    note = f"the surface temperature t where lsm and {ice} are 0"
    return dataset.assign(sst=sst.assign_attrs(units="K", bulkflux_comment=note))
