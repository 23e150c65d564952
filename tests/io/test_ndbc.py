"""Buoy files through `bulkflux compute`."""

import gzip

import numpy as np
import pytest
from bulkflux import fluxes
from support import table_of

TAIL = "99 8.0 9.0 99.00 99.00 99.00 999 999.0 18.0 20.0 13.5 99.0"
NAMES = "WSPD GST WVHT DPD APD MWD {} ATMP WTMP DEWP VIS"
UNITS = "#yr mo dy hr mn degT m/s m/s m sec sec degT hPa degC degC degC mi"
GENERATIONS = {
    "1997-02-03T04:00:00": f"YY MM DD hh WD {NAMES.format('BAR')}\n97 02 03 04 {TAIL}",
    "1999-02-03T04:00:00": f"YYYY MM DD hh WD {NAMES.format('BAR')}\n1999 02 03 04 {TAIL}",
    "2000-02-03T04:00:00": f"YYYY MM DD hh WD {NAMES.format('BAR')} TIDE\n2000 02 03 04 {TAIL}",
    "2005-02-03T04:50:00": f"YYYY MM DD hh mm WD {NAMES.format('BAR')} TIDE\n"
    f"2005 02 03 04 50 {TAIL} 99.00",
    "2011-02-03T04:50:00": f"#YY MM DD hh mm WDIR {NAMES.format('PRES')} TIDE\n{UNITS} ft\n"
    f"2011 02 03 04 50 {TAIL} 99.00",
    "2022-02-03T04:50:00": f"#YY MM DD hh mm WDIR {NAMES.format('PRES')} PTDY TIDE\n"
    f"{UNITS} hPa ft\n2022 02 03 04 50 {TAIL} +0.6 MM",
}
HEADER = GENERATIONS["2011-02-03T04:50:00"].rsplit("\n", 1)[0]
EXPECTED = fluxes(
    wind_speed=8, wind_from_direction=99, pressure=999, air_temperature=18, sst=20, dew_point=13.5
)


@pytest.mark.parametrize(("time", "text"), GENERATIONS.items())
def test_every_generation_of_header(command, tmp_path, time, text):
    (tmp_path / "b.txt").write_text(text)
    (row,) = table_of(command("compute", tmp_path / "b.txt")).to_dict("records")
    assert row == {"time": time, **EXPECTED}
    in_cgs = table_of(command("compute", tmp_path / "b.txt", "--units", "cgs"))
    assert in_cgs.stress[0] == pytest.approx(10 * EXPECTED.stress)


def test_generations_join_and_may_be_gzipped(command, tmp_path):
    for time, text in GENERATIONS.items():
        (tmp_path / f"{time[:4]}.txt.gz").write_bytes(gzip.compress(text.encode()))
    table = table_of(command("compute", tmp_path / "*.gz"))
    assert table.time.tolist() == list(GENERATIONS)
    assert (table.stress == EXPECTED.stress).all()


@pytest.mark.parametrize(
    ("column", "code"), [(1, "99.0"), (7, "9999.0"), (8, "999.0"), (9, "MM"), (10, "999.0")]
)
def test_each_columns_missing_code(command, tmp_path, column, code):
    cells = TAIL.split()
    cells[column] = code
    rows = [f"2011 02 03 04 50 {tail} 99.00" for tail in (TAIL, " ".join(cells))]
    (tmp_path / "b.txt").write_text("\n".join([HEADER, *rows]))
    result = command("compute", tmp_path / "b.txt")
    assert table_of(result).flag.tolist() == [0, 1]
    assert "2 rows: 1 computed, 1 missing, 0 invalid" in result.stderr


def test_a_column_without_any_value_is_named(command, tmp_path):
    (tmp_path / "b.txt").write_text(f"{HEADER}\n2011 02 03 04 50 {TAIL.replace('18.0', 'MM')} MM")
    result = command("compute", tmp_path / "b.txt", status=1)
    assert "air_temperature (ATMP) missing in every row" in result.stderr
    assert result.stdout == ""


@pytest.mark.parametrize(
    ("name", "rows", "complete", "means"),
    [
        ("42040h2011.txt", 8736, 4755, (0.07763, -25.321, -142.252)),
        ("42040h2005.txt", 8251, 5268, (0.06817, -19.910, -124.577)),
        ("41002.txt", 6560, 303, None),
    ],
)
def test_real_buoys(command, real_data, name, rows, complete, means):
    table = table_of(command("compute", real_data / "buoy" / name))
    assert (len(table), table.stress.count()) == (rows, complete)
    if means:
        ours = table[["stress", "sensible_heat_flux", "latent_heat_flux"]].mean()
        assert np.all(np.abs(np.asarray(ours) - means) <= (5e-6, 5e-4, 5e-4))


def test_a_real_buoy_without_a_thermometer(command, real_data):
    result = command("compute", real_data / "buoy/44013.txt", status=1)
    assert "air_temperature (ATMP)" in result.stderr
