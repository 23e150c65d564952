"""Read the fields of a GRIB file that lie at or near the surface."""

import logging
import tempfile
from pathlib import Path

import cfgrib
import xarray as xr

from bulkflux._base.errors import InputError
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.common.types import FileInputs, ReadOptions
from bulkflux._io.formats.cf_dataset import read_dataset
from bulkflux._io.formats.cf_storage import chunked

_LEVELS = ("surface", "meanSea", "heightAboveGround")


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
                "read_keys": ["marsClass"],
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
    if not datasets:
        raise InputError(f"{path} has no field at the surface, at sea level or just above ground.")
    if not any("sst" in dataset for dataset in datasets):
        datasets = [_with_sst(dataset) for dataset in datasets]
    return [read_dataset(str(path), dataset, options) for dataset in datasets]


def _without_level(dataset: xr.Dataset, level: str) -> xr.Dataset:
    if level == "heightAboveGround":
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
