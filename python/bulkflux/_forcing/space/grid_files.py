"""Read the grid of an ocean model, or make one from a box."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._base import remedies, sphere
from bulkflux._base.arrays import Array
from bulkflux._base.axes import position_of
from bulkflux._base.errors import InputError
from bulkflux._base.units import parse_unit
from bulkflux._forcing.space.grid import ANGLE, AREA, ATTRS, MASK, Grid, grid_of
from bulkflux._io.common.libraries import library_errors
from bulkflux._io.formats.netcdf.read import open_dataset

GridSource = str | os.PathLike[str] | Sequence[float] | xr.Dataset | xr.DataArray
MAX_CELLS = 50_000_000
# The centres of the cells in ROMS, NEMO, MOM6's ocean_static and MITgcm
_POSITIONS = (("lon_rho", "lat_rho"), ("glamt", "gphit"), ("geolon", "geolat"), ("XC", "YC"))
_AREAS = ("areacello", "area_t", "Ah", "rA", "RAC", AREA)
_COSINE_AND_SINE = (("AngleCS", "AngleSN"), ("CS", "SN"))
# Above zero at sea, in the order of preference
_SEA = (
    MASK, "mask_rho", "tmaskutil", "tmask", "top_level", "bottom_level", "wet", "maskC", "hFacC",
    "HFacC", "mask", "Depth", "depth", "Bathymetry", "bathy_meter", "deptho",
)  # fmt: skip
_LAND = ("lsm", "land_mask", "landmask", "LANDMASK")
_MITGCM = ("XC", "YC", "RAC", "AngleCS", "AngleSN", "hFacC", "Depth")
_NUMBERS = re.compile(r"[-+\d.eE]+(\s*[,/ ]\s*[-+\d.eE]+)+")


def load_grid(source: GridSource, mask: GridSource | None = None) -> Grid:
    """Do the work of `bulkflux.read_grid`."""
    if isinstance(source, str) and is_box(source) and not Path(source).exists():
        try:
            source = [float(word) for word in re.split(r"[,/\s]+", source.strip())]
        except ValueError:
            raise InputError(f"{source!r} is neither a file nor a list of numbers.") from None
    if isinstance(source, str | os.PathLike | xr.Dataset | xr.DataArray):
        name, data = _opened(source)
        grid = _from_supergrid(data) if _is_supergrid(data) else _from_centres(name, data)
        if (
            mask is None
            and _is_supergrid(data)
            and not isinstance(source, xr.Dataset | xr.DataArray)
        ):
            beside = (Path(source).with_name(n) for n in ("ocean_mask.nc", "ocean_topog.nc"))
            mask = next((path for path in beside if path.exists()), None)
    else:
        grid = _from_box(source)
    if mask is not None:
        name, data = _opened(mask)  # type: ignore[arg-type]
        sea = _sea(data, grid.shape, only=isinstance(mask, xr.DataArray))
        if sea is None:
            raise InputError(
                f"{name} has no mask or depth of {grid.shape[0]} by {grid.shape[1]} cells, as the "
                f"grid has. Its name must be one of {', '.join([*_SEA, *_LAND])}."
            )
        grid = grid.with_coordinate(MASK, sea)
    if not grid.sea.any():
        raise InputError("The grid's mask has no sea. It must be 1, or above 0, over the sea.")
    return grid


def is_box(text: str) -> bool:
    return bool(_NUMBERS.fullmatch(text.strip()))


def files_of(source: object) -> list[Path]:
    return (
        [Path(source)] if isinstance(source, str | os.PathLike) and Path(source).is_file() else []
    )


def _opened(source: str | os.PathLike[str] | xr.Dataset | xr.DataArray) -> tuple[str, xr.Dataset]:
    if isinstance(source, xr.DataArray):
        return "The DataArray", source.to_dataset(name="values")
    if isinstance(source, xr.Dataset):
        return "The Dataset", source
    path = Path(source).expanduser()
    if not path.exists():
        raise InputError(
            f"There is no grid {os.fspath(source)!r}. Give a file, or a box as "
            f"{remedies.grid('WEST,EAST,SOUTH,NORTH,SPACING')}, or a point as LON,LAT."
        )
    if path.is_dir() or path.suffix in (".data", ".meta"):
        return str(path), _mitgcm_fields(path if path.is_dir() else path.parent)
    return str(path), open_dataset(path)


def _mitgcm_fields(folder: Path) -> xr.Dataset:
    """Read what the model writes of its grid: NAME.data, which NAME.meta describes."""
    fields = {}
    for name in [name for name in _MITGCM if (folder / f"{name}.meta").exists()]:
        with library_errors(folder / f"{name}.meta", "MITgcm's binary output"):
            meta = (folder / f"{name}.meta").read_text()
            found = re.search(r"dimList\s*=\s*\[([^]]*)", meta)
            nx, _, _, ny = map(int, re.findall(r"\d+", found[1] if found else "")[:4])
            kind = ">f8" if "float64" in meta else ">f4"
            values = np.fromfile(folder / f"{name}.data", kind, nx * ny).reshape(ny, nx)
        fields[name] = (("y", "x"), values.astype(float))
    if not {"XC", "YC"} <= fields.keys():
        raise InputError(
            f"{folder} has no XC.meta and YC.meta. Run MITgcm with useSingleCpuIO=.TRUE., which "
            "writes each in one piece."
        )
    return xr.Dataset(fields)


def _from_box(numbers: Sequence[float]) -> Grid:
    """The centres of the first and last cells lie on the sides of the box."""
    values = np.asarray(numbers, float).ravel()
    if len(values) == 2:
        values = np.r_[np.repeat(values, 2), 1.0]
    if len(values) not in (5, 6) or not np.isfinite(values).all() or values[4:].min() <= 0:
        raise InputError("A box is WEST,EAST,SOUTH,NORTH,SPACING in degrees, and a point LON,LAT.")
    west, east, south, north, across, up = *values[:5], values[-1]
    if not -90 <= south <= north <= 90:
        raise InputError(
            f"A box runs from south to north within 90 degrees, not {south:g} to {north:g}."
        )
    east += 360 * (east < west)
    nx = min(int((east - west) / across + 1e-6) + 1, int(np.ceil(360 / across - 1e-6)))
    ny = int((north - south) / up + 1e-6) + 1
    if not 0 < nx * ny <= MAX_CELLS:
        raise InputError(
            f"That box has {nx * ny} cells; the most is {MAX_CELLS}. Widen the spacing."
        )
    axes = {"latitude": south + up * np.arange(ny), "longitude": west + across * np.arange(nx)}
    grid = grid_of(xr.Dataset(coords=axes))
    assert grid is not None
    return grid


def _top(array: xr.DataArray) -> Array:
    """Return the first time and level."""
    return array[(0,) * (array.ndim - 2)].values


def _curvilinear(longitude: Array, latitude: Array) -> xr.Dataset:
    positions = {"longitude": longitude, "latitude": latitude}
    return xr.Dataset(coords={n: (("y", "x"), values, ATTRS[n]) for n, values in positions.items()})


def _is_supergrid(data: xr.Dataset) -> bool:
    return all(name in data and data[name].dims == ("nyp", "nxp") for name in "xy")


def _from_supergrid(data: xr.Dataset) -> Grid:
    """MOM6's ocean_hgrid.nc has twice the resolution, and the centres at its odd points."""
    x, y = (data[name].values.astype(float) for name in "xy")
    grid = grid_of(_curvilinear(x[1::2, 1::2], y[1::2, 1::2]))
    assert grid is not None
    grid = grid.with_coordinate(ANGLE, sphere.axis_angle(x, y)[1::2, 1::2])
    if "area" not in data:
        return grid
    return grid.with_coordinate(
        AREA, data["area"].values.reshape(grid.shape[0], 2, -1, 2).sum((1, 3))
    )


def _from_centres(name: str, data: xr.Dataset) -> Grid:
    pair = next((p for p in _POSITIONS if all(n in data and data[n].ndim > 1 for n in p)), None)
    pair = pair or next((p for p in [("nav_lon", "nav_lat")] if all(n in data for n in p)), None)
    if pair:
        grid = grid_of(_curvilinear(*(_top(data[n]) for n in pair)))
        if str(data[pair[0]].attrs.get("units", "")).lower() in ("m", "meter", "meters"):
            raise InputError(
                f"{pair[0]} in {name} is in metres, by its attribute 'units'. A grid needs "
                "degrees; if they are degrees, correct that attribute."
            )
    else:
        named = [key for key in data.variables if position_of(data[key])]
        if len(named) > 2:  # Those of the centres come first, or have the plainest names.
            named = [
                min(keys, key=lambda key: (-min(data[key].ndim, 2), len(str(key))))
                for kind in ("longitude", "latitude")
                if (keys := [key for key in named if position_of(data[key]) == kind])
            ]
        bare = xr.Dataset(coords={key: data.variables[key] for key in named})
        grid = grid_of(bare)
        if grid is None and len(named) == 2 and all(bare[key].size == 1 for key in named):
            place = {position_of(bare[key]): bare[key].item() for key in named}
            grid = _from_box([place["longitude"], place["latitude"]]) if len(place) == 2 else None
    if grid is None:
        raise InputError(
            f"{name} has no longitudes and latitudes of a grid. They must be in degrees, and be "
            "called lon and lat or have the units degrees_east and degrees_north."
        )
    if all(dim in data.dims for dim in grid.dims):
        data = data.transpose(..., *grid.dims)
    details = {
        MASK: _sea(data, grid.shape),
        ANGLE: _angle(data, grid),
        AREA: _area(data, grid.shape),
    }
    for key, values in details.items():
        grid = grid if values is None else grid.with_coordinate(key, values)
    return grid


def _field(data: xr.Dataset, name: str, shape: tuple[int, ...]) -> Array | None:
    fits = name in data and data[name].shape[-2:] == shape and data[name].dtype.kind in "biuf"
    return _top(data[name]).astype(float) if fits else None


def _sea(data: xr.Dataset, shape: tuple[int, ...], only: bool = False) -> Array | None:
    for name in ["values"] if only else [*_SEA, *_LAND]:
        if (values := _field(data, name, shape)) is not None:
            is_land = name in _LAND or str(data[name].attrs.get("standard_name")).startswith("land")
            below = name.lower().startswith(("depth", "bathy")) and not (values > 0).any()
            return (values < 0.5 if is_land else values < 0 if below else values > 0).astype(
                np.int8
            )
    return None


def _angle(data: xr.Dataset, grid: Grid) -> Array | None:
    for name in (ANGLE, "angle"):
        if (angle := _field(data, name, grid.shape)) is not None:
            in_degrees = str(data[name].attrs.get("units", "")).lower().startswith("deg")
            return np.radians(angle) if in_degrees else angle
    for names in _COSINE_AND_SINE:
        cos, sin = (_field(data, name, grid.shape) for name in names)
        if cos is not None and sin is not None and np.allclose(np.hypot(cos, sin), 1, atol=1e-3):
            return np.arctan2(sin, cos)
    return None


def _area(data: xr.Dataset, shape: tuple[int, ...]) -> Array | None:
    for names, power in ((("pm", "pn"), -1.0), (("e1t", "e2t"), 1.0)):
        across, up = (_field(data, name, shape) for name in names)
        if across is not None and up is not None and np.all(across * up > 0):
            return (across * up) ** power
    for name in _AREAS:
        if (area := _field(data, name, shape)) is not None:
            return area * parse_unit("area", data[name].attrs.get("units", "m2"), name).scale
    return None
