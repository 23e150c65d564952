"""Compute a command's results, write them, and say what they came to."""

import io
import sys
from pathlib import Path

import numpy as np
import xarray as xr

from bulkflux._call import call
from bulkflux._cli.inputs import Inputs, note
from bulkflux._io.csv_output import write_csv
from bulkflux._io.source import ROW
from bulkflux._io.writing import write_dataset
from bulkflux._plan import Plan
from bulkflux._results import Flag


def compute_with_flag(inputs: Inputs, plan: Plan) -> xr.Dataset:
    """Return the plan's outputs and the flag, with one row for each row of a table."""
    request = plan.request._replace(outputs=tuple({**plan.outputs, "flag": None}))
    result: xr.Dataset = call(request, inputs.dataset, inputs.constants, inputs.constant_units)
    if inputs.reading.rows and ROW not in result.dims:
        result = result.expand_dims({ROW: inputs.reading.rows})
    return result


def deliver(result: xr.Dataset, inputs: Inputs, plan: Plan, output: Path | None) -> None:
    counts = _count(result)
    if counts["missing"] == result.flag.size:
        inputs.refuse_empty(plan)
    wanted, labels = result[list(plan.outputs)], inputs.reading.labels
    if output:
        write_dataset(wanted, output, labels)
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        write_csv(wanted, sys.stdout, labels)
        sys.stdout.flush()
    summary = ", ".join(f"{count} {name}" for name, count in counts.items())
    note(f"{result.flag.size} rows: {summary}.")
    for name, unit in plan.unit_names.items():
        if name != "flag" and counts["computed"]:
            note(f"  {name:21}mean {float(result[name].mean()):.6g} {unit}")


def _count(result: xr.Dataset) -> dict[str, int]:
    flag = result.flag.values
    whole = [name for name in result if name not in ("flag", "stress_u", "stress_v")]
    blank = result[whole[0]].isnull().values if whole else (flag & 3) != 0
    invalid = np.count_nonzero(flag & Flag.INVALID)
    return {
        "computed": int(flag.size - blank.sum()),
        "missing": int(blank.sum() - invalid),
        "invalid": int(invalid),
        "clamped": int(np.count_nonzero(flag & Flag.CLAMPED)),
        "not converged": int(np.count_nonzero(flag & Flag.NOT_CONVERGED)),
    }
