"""Read a file of results with its NAME_uncertainty variables, which `read` leaves out."""

from collections.abc import Iterable

import xarray as xr

from bulkflux._io.common.row_labels import with_labels
from bulkflux._io.common.types import ReadOptions
from bulkflux._io.read_files import expand_pattern, read_sources, settled, to_dataset
from bulkflux._io.registry import read_file

UNCERTAINTY = "_uncertainty"  # After an output's name


def read_result(sources: Iterable[object]) -> xr.Dataset:
    paths = [path for source in sources for path in expand_pattern(source)]
    files = read_sources(paths, ReadOptions({}, {}))
    dataset = to_dataset(files).drop_vars(files.inputs.keys() - files.arrays().keys())
    beside = {n: n + UNCERTAINTY for n in files.arrays() if n + UNCERTAINTY in files.all_names}
    if beside:  # A second reading takes each uncertainty in the place of its output.
        options = ReadOptions(beside, {})
        errors = settled([part for path in paths for part in read_file(path, options)], options)
        arrays = errors.arrays()
        dataset = dataset.assign({beside[n]: arrays[n].variable for n in beside if n in arrays})
    return with_labels(dataset, files.labels) if files.rows else dataset
