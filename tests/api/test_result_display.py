"""A `Fluxes` in a terminal and in a notebook."""

from xml.etree import ElementTree

import numpy as np
from bulkflux import fluxes, uncertainty

AIR = {"air_temperature": 18, "relative_humidity": 75, "sst": 20}


def test_many_points_are_summarised():
    wind = np.array([[np.nan, 4, 5, 6], [7, 8, 9, 10]])
    result = fluxes(wind_speed=wind, outputs=["stress", "flag"], **AIR)
    low, mean, high = (f(result.stress) for f in (np.nanmin, np.nanmean, np.nanmax))
    assert repr(result).splitlines() == [
        "Fluxes (kondo), shape (2, 4)",
        f"  stress  {low:.4g} to {high:.4g} N m-2 (mean {mean:.4g}, 1 missing)",
        "  flag    1 of 8 points flagged",
    ]


def test_land_alone_has_no_range():
    assert "stress  no values" in repr(
        fluxes(wind_speed=8, mask=np.zeros(9), outputs=["stress"], **AIR)
    )


def test_errors_are_not_taken_for_fluxes():
    result = uncertainty(wind_speed=8, errors={"sst": 0.1}, **AIR)
    assert repr(result).startswith("Fluxes (kondo), one standard deviation\n")


def test_a_notebook_gets_a_table():
    page = ElementTree.fromstring(fluxes(wind_speed=8, **AIR)._repr_html_())
    rows = {row[0].text: [cell.text for cell in row[1:]] for row in page.iter("tr")}
    values, *words = rows["latent_heat_flux"]
    assert round(float(values)) == -151
    assert words == ["W m-2", "Latent heat flux into the ocean"]
