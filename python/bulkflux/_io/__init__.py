"""Files in and out. The libraries that do the work load on first use."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import xarray as xr

_Path = str | PathLike[str]


def read(
    source: "_Path | Iterable[_Path] | xr.Dataset",
    *more: _Path,
    variables: Mapping[str, str | int | None] | None = None,
    input_units: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> "xr.Dataset":
    """Return the inputs that files hold, under the names that `fluxes` takes.

    Each variable carries its unit, and sensor heights become variables too. Gridded files are
    read lazily. Where the wind, a temperature, the humidity or the pressure is in doubt, an
    `InputError` shows what to add; doubt about any other input is raised only by a call that
    uses it.

    Parameters
    ----------
    source, *more
        Paths or glob patterns, split by time or by variable; or an open Dataset.
    variables
        The variable, column name or column number (from 1) of an input, as {"sst": "TEMP"}.
        None leaves an input out.
    input_units
        Units that the files lack or misstate, as {"sst": "K"}.
    encoding
        Of text files, when it is not detected rightly.
    """
    from bulkflux._io.reading import read_inputs
    from bulkflux._io.source import Choices

    choices = Choices(variables or {}, input_units or {}, encoding=encoding)
    return read_inputs(source, more, choices)


def write(result: Any, path: _Path) -> None:
    """Write a result as CSV (.csv), netCDF (.nc), Zarr (.zarr) or GrADS binary (.ctl).

    `result` is a Dataset, DataFrame or `Fluxes`. The file appears only once it is whole, so a
    failure leaves an existing one as it was.
    """
    from bulkflux._io.writing import as_dataset, write_dataset

    write_dataset(as_dataset(result), path)
