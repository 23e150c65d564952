"""`bulkflux example`."""

from pathlib import Path

import click
import numpy as np

from bulkflux._api.convert import convert
from bulkflux._api.fluxes import fluxes

# Kondo (1973), appendix table 2, rows 1 to 8, at 10 m. His heat fluxes are positive upward.
# The second row's sea temperature is misprinted there as 17.4.
_OBSERVATIONS = np.array([
    # wind   air   sea  vapour  stress  sensible  latent
    # m/s   degC  degC   hPa   dyn/cm2   ly/day   ly/day
    [23.2,   7.7, 11.1,  7.6,   11.76,    250,     625],
    [4.1,    5.9,  5.0,  7.1,    0.18,     -8,      21],
    [6.7,   18.0, 17.4, 19.4,    0.68,    -11,       1],
    [3.1,   16.0, 17.5, 15.0,    0.14,     15,      75],
    [7.2,   22.0, 23.0, 15.0,    0.88,     23,     459],
    [4.6,   19.5, 21.7, 20.6,    0.33,     35,     121],
    [5.1,   17.7, 21.1, 15.0,    0.43,     63,     276],
    [12.9,  15.6, 13.9, 13.1,    2.97,    -67,     150],
])  # fmt: skip


@click.command()
@click.option(
    "--data", "folder", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Instead, write the files of the tutorials: a made-up buoy record, reanalysis and grid, "
    "and the Fortran library as one file.",
)  # fmt: skip
def example(folder: Path | None) -> None:
    """Compute Kondo's observations of 27 February 1973, beside his results."""
    if folder:
        from bulkflux._analysis.samples import write_samples

        click.echo("\n".join(map(str, write_samples(folder))))
        return
    wind, air, sea, vapor, stress, sensible, latent = _OBSERVATIONS.T
    ours = fluxes(wind_speed=wind, air_temperature=air, sst=sea, vapor_pressure=vapor)
    columns = [
        wind, air, sea, vapor,
        ours.stress, convert(stress, "dyn cm-2", "N m-2"),
        ours.sensible_heat_flux, -convert(sensible, "ly/day", "W m-2"),
        ours.latent_heat_flux, -convert(latent, "ly/day", "W m-2"),
    ]  # fmt: skip
    click.echo(
        "Eight observations of 27 February 1973 (Kondo 1973, appendix).\n"
        "Heat is positive into the ocean. Kondo printed few digits, in CGS; they are converted.\n\n"
        "   wind    air    sea vapour   stress N/m2   sensible W/m2    latent W/m2\n"
        "    m/s   degC   degC    hPa    ours   Kondo    ours   Kondo    ours   Kondo"
    )
    formats = ["7.1f"] * 4 + ["8.3f"] * 2 + ["8.1f"] * 4
    for row in zip(*columns, strict=True):
        click.echo("".join(map(format, row, formats)))
