"""Read the weights that ESMF or CDO wrote, and check them against the two grids."""

from pathlib import Path

import numpy as np
import xarray as xr
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bulkflux._base import sphere
from bulkflux._base.arrays import Array
from bulkflux._base.errors import InputError
from bulkflux._forcing.space.grid import Grid
from bulkflux._forcing.time.weights import matrix
from bulkflux._io.formats.netcdf.read import open_dataset

# The weights; then for the source and the target, the addresses, longitudes and latitudes
_LAYOUTS = (
    ("S", ("col", "xc_a", "yc_a"), ("row", "xc_b", "yc_b")),
    (
        "remap_matrix",
        ("src_address", "src_grid_center_lon", "src_grid_center_lat"),
        ("dst_address", "dst_grid_center_lon", "dst_grid_center_lat"),
    ),
)


def read_weights(path: Path, source: Grid, target: Grid) -> csr_array | None:
    """Return None if they are for another source."""
    file = open_dataset(path)
    layout = next((layout for layout in _LAYOUTS if layout[0] in file), None)
    if layout is None:
        raise InputError(f"{path} has no weights: neither ESMF's S nor CDO's remap_matrix.")
    weights = file[layout[0]].values
    if weights.ndim > 1 and weights.shape[1] > 1:
        raise InputError(f"{path} is of second order, and needs gradients. Use genbil or gencon.")
    columns, rows = _cells(file, layout[1], source), _cells(file, layout[2], target)
    if rows is None:
        raise InputError(f"{path} leads to another grid than the model's. Make the weights anew.")
    if columns is None:
        return None
    return matrix(rows, columns, weights.ravel(), (target.longitude.size, source.longitude.size))


def _cells(file: xr.Dataset, names: tuple[str, ...], grid: Grid) -> Array | None:
    """Return our cell for each address. The file's positions count, in whatever order they are."""
    addresses = file[names[0]].values.astype(int) - 1
    if addresses.max(initial=0) >= grid.longitude.size:
        return None
    if not all(name in file for name in names):
        return addresses
    longitude, latitude = (
        np.degrees(a.values) if str(a.attrs.get("units")).startswith("rad") else a.values
        for a in (file[name] for name in names[1:])
    )
    if longitude.size != grid.longitude.size:
        return None
    theirs, ours = sphere.points_at(longitude, latitude).reshape(-1, 3), grid.points.reshape(-1, 3)
    if np.abs(theirs - ours).max() < 1e-5:
        return addresses
    distances, cells = KDTree(ours).query(theirs)
    return cells[addresses] if distances.max() < 1e-5 else None
