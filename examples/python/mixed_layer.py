"""The run of mixed_layer.f90, in Python. It reads the files of make_forcing."""

import bulkflux
import numpy as np

NY, NX, STEPS_A_DAY = 13, 24, 4
DT = 86400 / STEPS_A_DAY

lengths = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
mid_months = lengths.cumsum() - lengths / 2
days = np.r_[0, (np.arange(365 * STEPS_A_DAY) + 0.5) / STEPS_A_DAY]
forcing = {}
for group in ("heat", "bulk", "rain", "runoff"):
    records = bulkflux.read_records(f"{group}.bin", group, (NY, NX), units="cgs", times=mid_months)
    fields = bulkflux.interpolate_time(records.astype(float).load(), days, period=365)
    forcing |= {name: field.values for name, field in fields.items()}

mask = np.ones((NY, NX), bool)
mask[3:11, 4:8] = False
area = 1e14 * (200 - 3 * (np.arange(NY)[:, np.newaxis] - 6) ** 2)
sst = forcing["sst_observed"][0]
salinity, thickness = np.full((NY, NX), 35.0), np.full((NY, NX), 5000.0)

for step in range(1, len(days)):
    r = bulkflux.ocean_forcing(
        {name: field[step] for name, field in forcing.items()},
        mask=mask,
        sst=sst,
        salinity=salinity,
        salinity_observed=35,
        layer_thickness=thickness,
        cell_area=area,
        balance_freshwater=True,
        units="cgs",
    )
    grown = thickness + DT * np.nan_to_num(r.thickness_tendency)
    sst = sst + DT * np.nan_to_num(r.temperature_tendency) * thickness / grown
    salinity, thickness = salinity * thickness / grown, grown

print(f"mean SST (degC) {np.average(sst, weights=area * mask):.4f}")
np.array([sst, salinity, thickness]).tofile("state_python.bin")
