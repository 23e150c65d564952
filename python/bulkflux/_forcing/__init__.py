"""From files of weather to an ocean model's forcing. The work loads on first use."""

from collections.abc import Iterable, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar

from bulkflux._api.fill_gaps import with_fill_gaps
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.physics_options import AlbedoFormula, LongwaveFormula, with_physics_options
from bulkflux._engine.plan import SchemeOfParts

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

    from bulkflux._forcing.space.grid_files import GridSource
    from bulkflux._forcing.write import Report

    _Sources: TypeAlias = (
        str | PathLike[str] | xr.Dataset | pd.DataFrame | Iterable[str | PathLike[str] | xr.Dataset]
    )

_Data = TypeVar("_Data", "xr.Dataset", "xr.DataArray")
_Path = str | PathLike[str]
_Model = Literal["roms", "mitgcm", "nemo", "mom6", "gotm", "mricom"]
_Method = Literal["bilinear", "conservative"]


def read_grid(source: "GridSource", *, mask: "GridSource | None" = None) -> "xr.Dataset":
    """Return a grid as a Dataset of coordinates, for `regrid` and `prepare_forcing`.

    It has longitude and latitude in degrees, grid_angle (radians from east to the x axis),
    cell_area (m2) and, if there is one, sea_mask (1 over the sea).

    Parameters
    ----------
    source
        The grid file of ROMS, NEMO or MOM6; MITgcm's folder with XC.data; any netCDF file or
        Dataset with longitudes and latitudes; (west, east, south, north, spacing); or (longitude,
        latitude).
    mask
        A file or array with the sea's mask or depth, if the grid has none.

    Examples
    --------
    >>> import bulkflux
    >>> dict(bulkflux.read_grid((170, -170, -10, 10, 0.5)).sizes)
    {'latitude': 41, 'longitude': 41}
    """
    from bulkflux._forcing.space.grid_files import load_grid

    return load_grid(source, mask).as_dataset()


def regrid(
    data: _Data, grid: "GridSource", *, method: _Method = "bilinear", weights: _Path | None = None
) -> _Data:
    """Return fields on another grid, lazily if they are lazy. Its land is NaN.

    First the sea's values are spread over the source's land and gaps. Land is where a field is NaN,
    where a variable `mask` is 0, or where `sst` is always NaN. Vectors are eastward and northward,
    before and after; `write_forcing` turns them. `runoff` and `calving` go to the nearest sea, with
    their totals kept.

    Parameters
    ----------
    grid
        The result of `read_grid`, or anything that it takes.
    method
        "conservative" keeps the area integrals of fluxes of heat, water and momentum, which are
        known by their names or units. Other fields are always bilinear.
    weights
        A file of weights from ESMF or CDO, to use in place of ours.

    Examples
    --------
    >>> import bulkflux, xarray as xr
    >>> sst = xr.DataArray([[10.0, 12], [14, 16]], {"lat": [0, 1], "lon": [0, 1]}, name="sst")
    >>> bulkflux.regrid(sst, (0.5, 0.25)).item()
    12.0
    """
    from bulkflux._forcing.recipe import Target
    from bulkflux._forcing.space.regrid import GridMaps
    from bulkflux._forcing.space.regrid_data import regrid_dataset
    from bulkflux._forcing.xarray_steps import on_dataset

    file = Path(weights).expanduser() if weights else None
    target = Target(grid, None, method, file).load()
    if target is None:
        raise TypeError("grid must be a file, a box or the result of read_grid, not None.")
    maps = GridMaps(target, method, file)
    return on_dataset(lambda dataset: regrid_dataset(dataset, maps, str(file or method)), data)


def resample_time(
    data: _Data,
    step: str | None = None,
    *,
    start: str | date | None = None,
    end: str | date | None = None,
    sample: bool = False,
    cyclic: bool = False,
    max_gap: str | None = None,
    daily_cycle: bool = False,
    calendar: str | None = None,
) -> _Data:
    """Return each field's mean over steps of time, stamped at their middles; lazily if it is lazy.

    A field of instants is linear between them. A field of means, as its bounds, its `cell_methods`
    or `read` tell, holds over each interval, and its totals are kept.

    Parameters
    ----------
    step
        As "30 min", "6 h", "1 day" or "month". By default the data keep their own times.
    start, end
        The first and last edge of the steps; by default as much as the data cover.
    sample
        Give the values at the edges, in place of the means.
    cyclic
        The data are a cycle of one or more years, which serves for every year.
    max_gap
        The longest gap to interpolate across, as "6 h". By default any gap in the times is an
        error, and a missing value makes its whole step missing. To average what a buoy or ship
        did observe, use xarray's `resample(time="1D").mean()`.
    daily_cycle
        Spread daily or monthly sunlight over the day by the sun's height, keeping its mean.
    calendar
        Of the result, as "noleap" or "360_day"; by default that of the data.

    Examples
    --------
    >>> import bulkflux, xarray as xr
    >>> hours = xr.date_range("2024-01-01", periods=5, freq="h")
    >>> wind = xr.DataArray([4.0, 6, 8, 8, 8], {"time": hours}, name="wind_speed")
    >>> bulkflux.resample_time(wind, "2 h").values
    array([6., 8.])
    """
    from bulkflux._forcing.time.resample_data import resample_dataset
    from bulkflux._forcing.time.steps import Timing
    from bulkflux._forcing.xarray_steps import on_dataset

    timing = Timing(start, end, step, None, calendar, sample, max_gap, daily_cycle)
    return on_dataset(lambda dataset: resample_dataset(dataset, timing, cyclic), data)


def prepare_forcing(
    source: "_Sources" = (),
    *more: "_Path | xr.Dataset",
    cyclic: "_Sources" = (),
    step: str | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    sample: bool = False,
    max_gap: str | None = None,
    daily_cycle: bool = False,
    calendar: str | None = None,
    grid: "GridSource | None" = None,
    method: _Method = "bilinear",
    weights: _Path | None = None,
    fields: Literal["fluxes", "atmosphere"] = "fluxes",
    model: _Model | None = None,
    scale: Mapping[str, float] | None = None,
    offset: Mapping[str, float] | None = None,
    scheme: str | SchemeOfParts = "kondo",
    heat: Literal["bulk", "restore"] = "bulk",
    freshwater: Literal["bulk", "restore"] = "bulk",
    surface: Literal["free", "rigid_lid"] = "free",
    balance_freshwater: bool = False,
    water_type: Literal["I", "IA", "IB", "II", "III"] = "I",
    cool_skin: bool = False,
    units: Literal["si", "cgs"] = "si",
    outputs: Iterable[str] | None = None,
    fill_gaps: Mapping[str, float] | None = None,
    precision: Literal["double", "single"] = "double",
    use_salinity: bool = False,
    albedo_formula: AlbedoFormula | None = None,
    longwave_formula: LongwaveFormula = "clark",
    variables: Mapping[str, str | int | None] | None = None,
    input_units: Mapping[str, str] | None = None,
    intervals: Mapping[str, str] | None = None,
    **constants: float,
) -> "xr.Dataset":
    """Return a lazy forcing, from files or Datasets that may each have their own times and grid.

    The fluxes are computed at the data's resolution in time, and then averaged. The result has our
    own names, signs and units, with eastward and northward vectors; `write_forcing` does the rest.

    Parameters
    ----------
    source, *more
        What `read` takes, with its `variables`, `input_units` and `intervals`. For its other
        choices, pass its result.
    cyclic
        The same, for climatologies. They serve for what the other sources lack.
    step, start, end, sample, max_gap, daily_cycle, calendar
        As in `resample_time`.
    grid, method, weights
        As in `regrid`.
    fields
        "fluxes" are the outputs of `ocean_forcing`, whose options follow. "atmosphere" is the wind,
        air, radiation and precipitation, for a model's own bulk formula.
    model
        Give the fields that this model takes, in place of the usual ones. The budget's other terms
        then come as means over the sea.
    scale, offset
        Factors for inputs, and then amounts to add in the system of `units`, as
        scale={"wind_speed": 1.1} or offset={"air_temperature": 2}.
    **constants
        Inputs that are one number, as wind_height=4.1.

    Examples
    --------
    >>> import bulkflux
    >>> forcing = bulkflux.prepare_forcing(
    ...     start="2024-01-01", end="2024-01-03", step="1 day",
    ...     wind_speed=8, air_temperature=18, relative_humidity=75, sst=20,
    ... )
    >>> forcing.latent_heat_flux.values.round(1)
    array([-151., -151.])
    """
    from bulkflux._forcing.pipeline import make_forcing
    from bulkflux._forcing.recipe import Recipe, Target, source_of, split_constants
    from bulkflux._forcing.time.steps import Timing
    from bulkflux._io.common.types import ReadOptions

    request = forcing_request(
        scheme=scheme,
        heat=heat,
        freshwater=freshwater,
        surface=surface,
        balance_freshwater=balance_freshwater,
        water_type=water_type,
        cool_skin=cool_skin,
        units=units,
        outputs=outputs,
        precision=precision,
    )
    request = with_physics_options(request, use_salinity, albedo_formula, longwave_formula)
    options = ReadOptions(variables or {}, input_units or {}, units, intervals=intervals or {})
    recipe = Recipe(
        source_of([source, *more], [cyclic], options),
        with_fill_gaps(request, fill_gaps),
        *split_constants(constants, input_units or {}),
        Timing(start, end, step, None, calendar, sample, max_gap, daily_cycle),
        Target(grid, None, method, Path(weights).expanduser() if weights else None),
        fields,
        model,
        scale or {},
        offset or {},
    )
    forcing = make_forcing(recipe)
    return forcing.dataset if model else forcing.dataset[forcing.names]


def write_forcing(
    forcing: "xr.Dataset", path: _Path, *, model: _Model | None = None, picture: _Path | None = None
) -> "Report":
    """Write a forcing, a slab at a time, and return its budget and the lines for the model.

    Parameters
    ----------
    forcing
        The result of `prepare_forcing`; or any Dataset with dates, our names and their units.
    path
        Without a model, any name that `write` takes. For MITgcm and MRI.COM, a folder.
    model
        Write in this model's names, signs and units, along its grid's axes, and finite on land.
    picture
        A .png, .pdf or .svg file for a picture of the budget.

    Returns
    -------
    A pair of texts, `budget` and `model_configuration`. Printing it shows both.

    Examples
    --------
    >>> import bulkflux, tempfile
    >>> forcing = bulkflux.prepare_forcing(
    ...     start="2024-01-01", end="2024-01-03", step="1 day", wind_u=8, wind_v=0, sst=20,
    ...     air_temperature=18, dew_point=13.5, shortwave_down=200, longwave_down=350,
    ...     precipitation=0,
    ... )
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     report = bulkflux.write_forcing(forcing, f"{folder}/fluxes.dat", model="gotm")
    >>> print(report.budget.splitlines()[6])
      net imbalance              -63.999
    """
    from bulkflux._forcing.recipe import Destination
    from bulkflux._forcing.xarray_steps import write_dataset

    drawn = Path(picture).expanduser() if picture else None
    return write_dataset(forcing, Destination(Path(path).expanduser(), model, drawn))
