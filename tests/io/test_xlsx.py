"""Workbooks."""

import numpy as np
import openpyxl
import pandas as pd
from bulkflux import fluxes
from numpy.testing import assert_allclose
from support import TYPICAL_DAY, table_of


def test_a_workbook(command):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes on the cruise"])
    sheet = workbook.create_sheet("Data")
    sheet.append(["Leg 2"])
    sheet.append(["Date", "Station", "Wind speed (kt)", "Air temp (°C)", "RH (%)", "SST (°C)", "P"])
    sheet.append([pd.Timestamp("2020-03-04 06:00"), "=A", 8 * 3600 / 1852, 18, 0.75, "20", 1013])
    sheet["E3"].number_format = "0%"
    sheet["B3"].data_type = "s"
    sheet.append([pd.Timestamp("2020-03-04 07:00"), "B", 5])
    workbook.save("log.xlsx")
    table = table_of(command("compute", "log.xlsx"))
    assert_allclose(table.stress, [fluxes(TYPICAL_DAY).stress, np.nan])
    assert (table.Date[0], table.Station[0]) == ("2020-03-04T06:00:00", "'=A")
