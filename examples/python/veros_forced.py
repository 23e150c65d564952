"""Veros's channel and basin (`pip install veros`) under an analytic atmosphere, for 20 days.

bulkflux gives the stress and the heat flux. The run ends by printing its heat budget.
"""

import bulkflux
import numpy as np
from veros import veros_routine
from veros.setups.acc_basic import ACCBasicSetup
from veros.state import VerosState

STEPS = 40
HEAT_CAPACITY = 3992.0  # J kg-1 K-1
INNER = np.s_[2:-2, 2:-2]  # Without the halo


def atmosphere(latitude: np.ndarray, seconds: float) -> dict[str, np.ndarray | float]:
    """Return trade winds and westerlies that vary over ten days, and air warmest at the equator."""
    angle = np.radians(latitude)
    pulse = np.sin(2 * np.pi * seconds / (10 * 86400))
    return {
        "wind_u": -(8 + 2 * pulse) * np.cos(4 * angle),
        "wind_v": -2 * np.sin(6 * angle),
        "air_temperature": 18 - 25 * np.sin(angle) ** 2,
        "relative_humidity": 80.0,
        "shortwave_down": 230 * np.cos(angle) ** 2,
        "longwave_down": 330.0,
    }


class ForcedSetup(ACCBasicSetup):
    @veros_routine
    def set_forcing(self, state: VerosState) -> None:
        """Replace the parent's fixed stress and its restoring of the surface temperature."""
        vs, settings = state.variables, state.settings
        u, v = vs.u[:, :, -1, vs.tau], vs.v[:, :, -1, vs.tau]
        self.forcing = r = bulkflux.ocean_forcing(
            atmosphere(vs.yt[np.newaxis, :], float(vs.time)),
            sst=vs.temp[:, :, -1, vs.tau],
            current_u=(u + np.roll(u, 1, axis=0)) / 2,
            current_v=(v + np.roll(v, 1, axis=1)) / 2,
            mask=vs.maskT[:, :, -1],
            masked_value=0.0,
            scheme="coare3p6",
            outputs=["stress", "stress_u", "stress_v", "net_heat_flux"],
        )
        # The fluxes are at the cells' centres, and Veros's velocities on their east and north.
        vs.surface_taux = (r.stress_u + np.roll(r.stress_u, -1, axis=0)) / 2 * vs.maskU[:, :, -1]
        vs.surface_tauy = (r.stress_v + np.roll(r.stress_v, -1, axis=1)) / 2 * vs.maskV[:, :, -1]
        vs.forc_tke_surface = (r.stress / settings.rho_0) ** 1.5
        vs.forc_temp_surface = r.net_heat_flux / (settings.rho_0 * HEAT_CAPACITY)

    @veros_routine
    def set_diagnostics(self, state: VerosState) -> None:
        """Write no files."""


def heat_in_cells(state: VerosState) -> np.ndarray:
    """Return joules above 0 degC. Between steps, the newest time level is `tau`."""
    vs = state.variables
    volume = vs.area_t[:, :, np.newaxis] * vs.dzt * vs.maskT
    return state.settings.rho_0 * HEAT_CAPACITY * (volume * vs.temp[..., vs.tau])[INNER]


def main() -> None:
    model = ForcedSetup()
    model.setup()
    vs, step = model.state.variables, model.state.settings.dt_tracer
    start, heat_in = heat_in_cells(model.state), 0.0
    for _ in range(STEPS):
        model.step(model.state)
        # Not summed in set_forcing, which the set-up calls too. Veros applies each flux once, in a
        # forward step; only advection, which moves heat without making any, is by Adams-Bashforth.
        heat_flux = model.forcing.net_heat_flux[INNER]
        heat_in += step * (heat_flux * vs.area_t[INNER]).sum()
    gain = (heat_in_cells(model.state) - start).sum()

    print(f"greatest stress (N m-2): {model.forcing.stress[INNER].max():.3f}")
    print(f"greatest eastward surface current (m s-1): {vs.u[:, :, -1, vs.tau].max():.3f}")
    print(f"least heat flux (W m-2): {heat_flux.min():.1f}")
    print(f"greatest heat flux (W m-2): {heat_flux.max():.1f}")
    print(f"change of heat content (J): {gain:.15e}")
    print(f"heat through the surface (J): {heat_in:.15e}")
    print(f"error over the change: {abs(gain / heat_in - 1):.1e}")
    print(f"error over the heat content: {abs(gain - heat_in) / start.sum():.1e}")


if __name__ == "__main__":
    main()
