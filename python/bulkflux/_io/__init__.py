"""Files in and out. The libraries that do the work load on first use."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from numpy.typing import ArrayLike

    from bulkflux._base.results import Fluxes

_Path = str | PathLike[str]


def read(
    source: "_Path | Iterable[_Path] | xr.Dataset | pd.DataFrame",
    *more: _Path,
    variables: Mapping[str, str | int | None] | None = None,
    input_units: Mapping[str, str] | None = None,
    encoding: str | None = None,
    depth: float | None = None,
    keep_flagged: bool = False,
    blank_ice: bool = False,
    interpolate: bool = False,
    intervals: Mapping[str, str] | None = None,
) -> "xr.Dataset":
    """Return the inputs that files hold, under the names that `fluxes` takes.

    Each variable carries its unit, and sensor heights become coordinates. Gridded files are
    read lazily. Where the wind, a temperature, the humidity or the pressure is in doubt, an
    `InputError` shows what to add; doubt about any other input is raised only by a call that
    uses it. That call also warns, once, of whatever had to be assumed or left out.

    Parameters
    ----------
    source, *more
        Paths or glob patterns, split by time or by variable; or a Dataset; or a DataFrame, in
        which codes such as -999 are missing values as they are in a table's file.
    variables
        The variable, column name or column number (from 1) of an input, as {"sst": "TEMP"}.
        None leaves an input out, and "FILE:NAME" holds for one file only. The key "time" names
        the times.
    input_units
        Units that the files lack or misstate, as {"sst": "K"}.
    encoding
        Of text files, when it is not detected rightly.
    depth
        Where the sea is measured at several depths, take the nearest to this one, in metres. By
        default it is the shallowest that has data.
    keep_flagged
        Keep the values that a file's own quality flags call bad.
    blank_ice
        Leave out the points with more than 15 % of sea ice; or, if the files have no ice, those
        with water below -1.6 degC.
    interpolate
        Bring inputs that are on other times to those of the wind, linearly.
    intervals
        What an input's times mark, where the files do not say: an "instant"; the "start", "middle"
        or "end" of a mean; or the end of a "running" total, which is then undone.

    Examples
    --------
    >>> import bulkflux, pandas as pd
    >>> table = pd.DataFrame({"WSPD (knots)": [15.5], "ATMP (degC)": [18.0], "SST (K)": [293.15]})
    >>> data = bulkflux.read(table)  # Or a path, as "buoy.csv" or "era5_*.nc"
    >>> sorted(data), data.sst.units
    (['air_temperature', 'sst', 'wind_speed'], 'K')
    """
    from bulkflux._io.common.types import ReadOptions
    from bulkflux._io.read_files import read_inputs

    options = ReadOptions(
        variables or {},
        input_units or {},
        encoding=encoding,
        depth=depth,
        keep_flagged=keep_flagged,
        blank_ice=blank_ice,
        interpolate=interpolate,
        intervals=intervals or {},
    )
    return read_inputs(source, more, options)


def read_records(
    path: _Path,
    fields: str | Sequence[str],
    shape: tuple[int, int],
    *,
    units: Literal["si", "cgs"],
    times: "ArrayLike | None" = None,
    sequential: bool = False,
    byte_order: Literal["big", "little"] = "big",
    real_bytes: Literal[4, 8] = 4,
    missing: float | None = None,
) -> "xr.Dataset":
    """Return the fields of an MRI.COM-style binary file, lazily, on the axes (time, y, x).

    Parameters
    ----------
    fields
        The inputs of each time, in their order; or one of the manual's groups: "wind" (stress_u,
        stress_v), "heat" (shortwave_net, longwave_net, sst_observed), "bulk" (air_temperature,
        specific_humidity, wind_speed, pressure), "bulk_dew_point", "rain" or "runoff".
    shape
        (ny, nx), for Fortran arrays of (nx, ny).
    units
        The system that the file is in. The manual's files are in CGS.
    times
        Of the records. A file with another number of records is refused.
    sequential
        Whether the file has Fortran's record markers; if not, it is for direct access.
    missing
        The value that marks missing data.

    Examples
    --------
    >>> import bulkflux, numpy as np, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     np.ones((3, 2, 4, 5), ">f4").tofile(f"{folder}/wind.bin")
    ...     data = bulkflux.read_records(f"{folder}/wind.bin", "wind", (4, 5), units="cgs").load()
    >>> data.stress_u.shape, data.stress_u.units
    ((3, 4, 5), 'dyn cm-2')
    """
    from bulkflux._io.formats.mricom import open_records

    return open_records(
        path, fields, shape, units, times, sequential, byte_order, real_bytes, missing
    )


def write(
    result: "xr.Dataset | xr.DataArray | pd.DataFrame | pd.Series | Fluxes",
    path: _Path,
    *,
    compress: bool = True,
) -> None:
    """Write a result in the format of the path's suffix, such as .csv, .parquet, .nc or .zarr.

    `result` is a Dataset, DataFrame or `Fluxes`. The file appears only once it is complete, so a
    failure leaves an existing one as it was. A file that the result was computed from is refused.
    netCDF is compressed unless `compress` is false, which is faster and makes a larger file.

    Examples
    --------
    >>> import bulkflux, tempfile
    >>> r = bulkflux.fluxes(wind_speed=[5, 8], air_temperature=18, relative_humidity=75, sst=20)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     bulkflux.write(r, f"{folder}/fluxes.nc")
    ...     print(bulkflux.read(f"{folder}/fluxes.nc").stress.units)
    N m-2
    """
    from bulkflux._containers.datasets import result_as_dataset
    from bulkflux._io.write_files import write_dataset

    write_dataset(result_as_dataset(result), path, compress)
