"""Compare schemes, check other code, and draw results. The work loads on first use."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from bulkflux._api.dispatch import Data
from bulkflux._api.fluxes import flux_request
from bulkflux._base.errors import InputError
from bulkflux._engine.plan import SchemeOfParts, check_outputs

if TYPE_CHECKING:
    import pandas as pd

    from bulkflux._analysis.validation.report import Validation


def validate(
    results: "Callable[..., Any] | str | PathLike[str] | Data",
    *,
    scheme: str | SchemeOfParts = "kondo",
    cool_skin: bool = False,
    units: Literal["si", "cgs"] = "si",
    tolerance: float = 1e-3,
) -> "Validation":
    """Check a flux routine against one of our schemes on 864 cases, and say why it differs.

    Parameters
    ----------
    results
        A function, or its results for the cases that `bulkflux validate -o cases.csv` writes: a
        file or a table, with a column `case` unless it has them all in order. A function gets the
        inputs that its arguments name, in `units`: wind_speed (m s-1), air_temperature and sst
        (degC), any form of humidity, pressure (hPa) and the three heights (m). It returns a mapping
        with our names for outputs, or (stress, sensible_heat_flux, latent_heat_flux), with heat
        positive into the ocean.
    tolerance
        As a share of our value, or of a hundredth of its typical size if that is more.

    Returns
    -------
    An object that is true only if every case is there and agrees, and prints as the report. It has
    `agrees`, `causes`, `nearest_scheme` and `report`.

    Examples
    --------
    >>> import bulkflux
    >>> def mine(**inputs):
    ...     return bulkflux.fluxes(**inputs, scheme="ncar", given_air_density=1.22)
    >>> outcome = bulkflux.validate(mine, scheme="ncar")
    >>> bool(outcome), outcome.causes
    (False, ('density',))
    """
    from bulkflux._analysis.validation import theirs
    from bulkflux._analysis.validation.cases import reference_cases
    from bulkflux._analysis.validation.report import check_results

    if not 0 <= tolerance < 1:
        raise InputError(f"tolerance is a share below 1, as 0.001 for 0.1 %, and not {tolerance}.")
    request = flux_request(scheme, cool_skin, units)
    check_outputs(request)
    cases = reference_cases(request)
    if isinstance(results, str | PathLike):
        found = theirs.from_file(Path(results).expanduser(), cases, request)
    elif callable(results):
        found = theirs.from_function(results, cases, request)
    else:
        found = theirs.from_table(results, "The table", cases, request)
    return check_results(cases, found, request, tolerance)


def compare(
    data: Data | None = None,
    /,
    *,
    schemes: Iterable[str] = ("kondo", "ncar", "coare3p6", "ecmwf"),
    measured: Mapping[str, Any] | None = None,
    groups: Any = None,
    cool_skin: bool = False,
    **inputs: Any,
) -> "pd.DataFrame":
    """Return how schemes differ in stress and heat, from each other or from measured fluxes.

    There is a row for each output and scheme, over the points where all have a result. The columns
    are the mean, its difference from the first scheme's, and the rms difference. With `measured`
    they are the bias (scheme less measured), rmse and r2, each with a 95 % interval.

    Parameters
    ----------
    data, **inputs
        What `fluxes` takes. The results are in its `units`: N m-2 and W m-2 by default.
    schemes
        Their names; "all" is every scheme for open water.
    measured
        For any of stress, sensible_heat_flux and latent_heat_flux, the values or their name in
        `data`. Heat is positive into the ocean.
    groups
        The campaign of each point, or its name in `data`. The intervals come from resampling whole
        ones; by default, 20 runs of points.
    cool_skin
        For the schemes that have one. A warning names the others.

    Examples
    --------
    >>> import bulkflux
    >>> table = bulkflux.compare(wind_speed=[5, 8, 12], air_temperature=18, dew_point=13, sst=20)
    >>> print(f"{table.loc[('latent_heat_flux', 'coare3p6'), 'difference']:.0f}")
    18
    """
    from bulkflux._analysis.compare_call import compare_schemes

    words = [schemes] if isinstance(schemes, str) else schemes
    return compare_schemes(data, words, measured, groups, cool_skin, inputs)
