"""Force Veros's channel and basin from a file that `bulkflux forcing` writes; print its gain."""

import subprocess
import sys

import numpy as np
import xarray as xr
from made_up import era5, hours
from veros import veros_routine
from veros.setups.acc_basic import ACCBasicSetup

INNER = np.s_[2:-2, 2:-2]
HEAT_CAPACITY = 3992.0


class FromFile(ACCBasicSetup):
    record = None

    @veros_routine
    def set_forcing(self, state):
        if self.record is not None:
            vs, density = state.variables, state.settings.rho_0
            x, y, heat = (
                np.pad(self.record[name].values.T, 2, "wrap") for name in ("utau", "vtau", "qtot")
            )
            vs.surface_taux, vs.surface_tauy = x * vs.maskU[:, :, -1], y * vs.maskV[:, :, -1]
            vs.forc_temp_surface = (
                heat.astype(float) / (density * HEAT_CAPACITY) * vs.maskT[:, :, -1]
            )

    @veros_routine
    def set_diagnostics(self, state):
        """Write no files."""


def heat_in_cells(state):
    vs = state.variables
    volume = vs.area_t[:, :, np.newaxis] * vs.dzt * vs.maskT
    return state.settings.rho_0 * HEAT_CAPACITY * (volume * vs.temp[..., vs.tau])[INNER]


if __name__ == "__main__":
    model = FromFile()
    model.setup()
    vs = model.state.variables
    cells = {"mask": vs.maskT[:, :, -1], "cell_area": vs.area_t}
    axes = {"lon": vs.xt[2:-2], "lat": vs.yt[2:-2]}
    xr.Dataset({n: (("lon", "lat"), 1.0 * v[INNER]) for n, v in cells.items()}, axes).to_netcdf(
        "grid.nc"
    )
    era5(hours(49), np.arange(-5.0, 65, 1.5), np.arange(48.0, -48, -1.5)).to_netcdf("era5.nc")
    words = "-m bulkflux forcing era5.nc --grid grid.nc --step 12h --scheme coare3p6 -o"
    subprocess.run([sys.executable, *words.split(), "own.nc"], check=True)
    subprocess.run([sys.executable, *words.split(), "model.nc", "--model", "nemo"], check=True)
    before, file = heat_in_cells(model.state), xr.load_dataset("model.nc")
    for record in range(file.sizes["time_counter"]):
        model.record = file.isel(time_counter=record)
        model.step(model.state)
    print("gain", (heat_in_cells(model.state) - before).sum())
    print("eastward", vs.u[:, :, -1, vs.tau].mean(), "northward", vs.v[:, :, -1, vs.tau].mean())
