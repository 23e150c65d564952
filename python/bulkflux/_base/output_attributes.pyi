# `make generate` writes this file from the table of quantities.
# fmt: off
from typing import Any

class OutputAttributes(dict[str, Any]):
    specific_humidity: Any
    """Specific humidity of the air, in kg kg-1 (SI)."""
    relative_humidity: Any
    """Relative humidity of the air, in % (SI)."""
    dew_point: Any
    """Dew point of the air, in degC (SI)."""
    vapor_pressure: Any
    """Vapour pressure of the air, in hPa (SI)."""
    shortwave_down: Any
    """Sunlight coming down, in W m-2 (SI)."""
    longwave_down: Any
    """Longwave radiation coming down, in W m-2 (SI)."""
    albedo: Any
    """Share of the sunlight that the water reflects."""
    flag: Any
    """Quality flag; see bulkflux.Flag."""
    stress: Any
    """Wind stress on the ocean, in N m-2 (SI)."""
    stress_u: Any
    """Eastward wind stress on the ocean, in N m-2 (SI)."""
    stress_v: Any
    """Northward wind stress on the ocean, in N m-2 (SI)."""
    longwave_net: Any
    """Net longwave radiation into a sea at sst_observed, in W m-2 (SI)."""
    sensible_heat_flux: Any
    """Sensible heat flux into the ocean, in W m-2 (SI)."""
    latent_heat_flux: Any
    """Latent heat flux into the ocean, in W m-2 (SI)."""
    evaporation: Any
    """Evaporation, positive upward, in kg m-2 s-1 (SI)."""
    drag_coefficient: Any
    """Transfer coefficient for momentum."""
    heat_coefficient: Any
    """Transfer coefficient for heat."""
    moisture_coefficient: Any
    """Transfer coefficient for water vapour."""
    air_density: Any
    """Air density that the scheme uses, in kg m-3 (SI)."""
    surface_specific_humidity: Any
    """Saturation specific humidity at the surface, salt included, in kg kg-1 (SI)."""
    friction_velocity: Any
    """Friction velocity in the air, in m s-1 (SI)."""
    obukhov_length: Any
    """Obukhov length, positive in stable air, in m (SI)."""
    sensible_heat_flux_derivative: Any
    """Derivative of the sensible heat flux by SST, coefficients held, in W m-2 K-1 (SI)."""
    latent_heat_flux_derivative: Any
    """Derivative of the latent heat flux by SST, coefficients held, in W m-2 K-1 (SI)."""
    skin_temperature: Any
    """SST less any cool skin, in degC (SI)."""
    reference_wind: Any
    """Wind relative to the water at the reference height, in m s-1 (SI)."""
    neutral_wind: Any
    """Equivalent neutral wind at the reference height, in m s-1 (SI)."""
    reference_temperature: Any
    """Air temperature at the reference height, in degC (SI)."""
    reference_specific_humidity: Any
    """Specific humidity at the reference height, in kg kg-1 (SI)."""
    bulk_wind: Any
    """Wind relative to the water, with the scheme's gusts and floor, in m s-1 (SI)."""
    wind_level_temperature: Any
    """Potential temperature at the wind's height, in degC (SI)."""
    wind_level_specific_humidity: Any
    """Specific humidity at the wind's height, in kg kg-1 (SI)."""
    wind_level_heat_coefficient: Any
    """Transfer coefficient for heat, for air at the wind's height."""
    wind_level_moisture_coefficient: Any
    """Transfer coefficient for vapour, for air at the wind's height."""
    air_heat_capacity: Any
    """Specific heat of the air that the scheme uses, in J kg-1 K-1 (SI)."""
    specific_latent_heat: Any
    """Heat of vaporization or sublimation that the scheme uses, in J kg-1 (SI)."""
    temperature_scale: Any
    """Temperature scale, theta*, in K (SI)."""
    humidity_scale: Any
    """Humidity scale, q*, in kg kg-1 (SI)."""
    roughness_length: Any
    """Roughness length for momentum, in m (SI)."""
    neutral_drag_coefficient: Any
    """Transfer coefficient for momentum, in neutral air at 10 m."""
    neutral_heat_coefficient: Any
    """Transfer coefficient for heat, in neutral air at 10 m."""
    neutral_moisture_coefficient: Any
    """Transfer coefficient for water vapour, in neutral air at 10 m."""
    saturation_vapor_pressure: Any
    """Saturation vapour pressure over pure water, in hPa (SI)."""
    shortwave_flux: Any
    """Sunlight into the ocean, over the whole cell, in W m-2 (SI)."""
    longwave_flux: Any
    """Longwave heat into the ocean, over the whole cell, in W m-2 (SI)."""
    net_heat_flux: Any
    """Net heat flux into the ocean, in W m-2 (SI)."""
    freshwater_flux: Any
    """Fresh water into the ocean, in kg m-2 s-1 (SI)."""
    freshwater_heat_flux: Any
    """Heat that the fresh water carries into the ocean, counted from 0 degC, in W m-2 (SI)."""
    temperature_tendency: Any
    """Warming of the top layer, in K s-1 (SI)."""
    salinity_tendency: Any
    """Rise of the top layer's salinity, in 1e-3 s-1 (SI)."""
    thickness_tendency: Any
    """Growth of the top layer's thickness, in m s-1 (SI)."""
    rain_heat_flux: Any
    """Sensible heat of rain into the ocean, in W m-2 (SI)."""
    snow_heat_flux: Any
    """Heat into the ocean as it melts the snow and any calved ice, in W m-2 (SI)."""
    solar_altitude: Any
    """Height of the sun above the horizon, in degree (SI)."""
    warm_layer_warming: Any
    """Warming across the warm layer, in K (SI)."""
    warm_layer_depth: Any
    """Depth of the warm layer, in m (SI)."""
    subskin_temperature: Any
    """Temperature at the top of the warm layer, in degC (SI)."""
    cross_isobar_angle: Any
    """Stress's angle to the left of the isobars, in degree (SI)."""
