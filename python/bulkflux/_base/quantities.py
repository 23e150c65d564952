"""The table of quantities. Each is declared here and nowhere else.

Unit conversion, file reading, metadata and help read it. `make generate` derives from it the
kernel's table (fortran/core/quantities.F90), in which C looks names up too, and docs/reference.md.
"""

from typing import NamedTuple

DAY = 86400  # s


class Input(NamedTuple):
    """What the kernel knows of an input, in SI, degC and hPa."""

    lowest: float  # The possible range
    highest: float
    typical: float  # Stands in at bad points
    has_default: bool = False  # The typical value also serves when none is given.
    never_negative: bool = False  # Negative values within the range become zero, flagged.


class Quantity(NamedTuple):
    kind: str  # A kind of unit in `units`
    description: str
    # CF standard names, separated by spaces. We write the first; files may use any.
    standard_names: str = ""
    # What files call it, separated by spaces, compared without case or punctuation.
    # "t2m@2" says that the name implies a height of 2 m.
    aliases: str = ""
    input: Input | None = None  # If the kernel takes it
    output: bool = False  # If the kernel gives it


HUMIDITIES = (
    "specific_humidity", "relative_humidity", "dew_point", "vapor_pressure", "wet_bulb_temperature",
)  # fmt: skip
WINDS = ("wind_speed", "wind_u", "wind_v", "neutral_wind_speed", "wind_from_direction")
CLOCK = ("day_of_year", "time_of_day")  # Python takes them from dates.
# The forms in which one thing can be given. A call takes one form, which may be several inputs.
ALTERNATIVES = (
    tuple((name,) for name in HUMIDITIES),
    (("air_temperature",), ("potential_temperature",)),
    (("wind_u", "wind_v"), ("wind_from_direction",)),
    (("wind_speed",), ("neutral_wind_speed",)),
    (("shortwave_down",), ("shortwave_net",), ("daily_mean_shortwave",)),
    (("longwave_down",), ("longwave_net",)),
)

QUANTITIES = {
    "mask": Quantity(
        "fraction",
        "True or 1 over the sea",
        "sea_binary_mask",
        "sea_mask",
        input=Input(0, 1, 1, has_default=True),
    ),
    "wind_speed": Quantity(
        "speed",
        "Wind speed",
        "wind_speed",
        "wind wspd tws ws wspeed windspd wnd_spd ws_401 sfcwind@10 si10@10 ws10@10 wind10m@10 "
        "wind_speed_10m@10 風速",
        input=Input(0, 120, 8),
    ),
    "neutral_wind_speed": Quantity(
        "speed",
        "Equivalent neutral wind at wind_height, relative to the water",
        input=Input(0, 120, 8),
    ),
    "wind_u": Quantity(
        "speed",
        "Eastward wind",
        "eastward_wind",
        "uwnd u_wind wu_422 zonal_wind u10@10 10u@10 u10m@10 uas@10 u_10_mod@10",
        input=Input(-120, 120, 8),
    ),
    "wind_v": Quantity(
        "speed",
        "Northward wind",
        "northward_wind",
        "vwnd v_wind wv_423 meridional_wind v10@10 10v@10 v10m@10 vas@10 v_10_mod@10",
        input=Input(-120, 120, 0),
    ),
    "wind_from_direction": Quantity(
        "angle",
        "Direction that the wind comes from, clockwise from north",
        "wind_from_direction",
        "wind_from wind_direction wind_dir wdir wd twd",
        input=Input(-360, 360, 0),
    ),
    "current_u": Quantity(
        "speed",
        "Eastward surface current",
        "surface_eastward_sea_water_velocity eastward_sea_water_velocity",
        "ucur uos",
        input=Input(-10, 10, 0),
    ),
    "current_v": Quantity(
        "speed",
        "Northward surface current",
        "surface_northward_sea_water_velocity northward_sea_water_velocity",
        "vcur vos",
        input=Input(-10, 10, 0),
    ),
    "air_temperature": Quantity(
        "temperature",
        "Air temperature",
        "air_temperature",
        "air_temp atmp airt tair ta temp_air at_21 tas@? t2m@2 2t@2 temperature_2m@2 t_10_mod@10 "
        "t_10@10 tmp2m@2 tmp10m@10 dry_bulb dry_bulb_temperature 気温",
        input=Input(-90, 60, 18),
    ),
    "potential_temperature": Quantity(
        "temperature",
        "Potential temperature of the air, referred to the sea surface",
        "air_potential_temperature",
        input=Input(-90, 60, 18),
    ),
    "sst": Quantity(
        "temperature",
        "Sea surface temperature",
        "sea_surface_temperature sea_water_temperature sea_surface_skin_temperature "
        "sea_surface_foundation_temperature sea_surface_subskin_temperature "
        "sea_water_potential_temperature",
        "wtmp tos tsea t_25 water_temp water_temperature sea_temp sea_temperature "
        "sea_surface_temp analysed_sst tsnk tsg 海面水温 水温",
        input=Input(-4, 45, 20),
    ),
    "specific_humidity": Quantity(
        "specific humidity",
        "Specific humidity of the air",
        "specific_humidity",
        "q qa qair speh shum huss@? q2m@2 sh2@2 qv2m@2 q_10_mod@10 q_10@10 sph2m@2 sph10m@10 比湿",
        input=Input(-0.001, 0.06, 0.01, never_negative=True),
        output=True,
    ),
    "relative_humidity": Quantity(
        "relative humidity",
        "Relative humidity of the air",
        "relative_humidity",
        "rh relh rhum rel_hum rel_humidity rh_910 hurs@? r2@2 rh2m@2 relative_humidity_2m@2 "
        "相対湿度",
        input=Input(1.5, 110, 75),
        output=True,
    ),
    "dew_point": Quantity(
        "temperature",
        "Dew point of the air",
        "dew_point_temperature",
        "dewp dewpt td tdew dew_point_temp tdps d2m@2 2d@2 dew_point_2m@2 露点温度",
        input=Input(-90, 60, 13),
        output=True,
    ),
    "vapor_pressure": Quantity(
        "pressure",
        "Vapour pressure of the air",
        "water_vapor_partial_pressure_in_air water_vapor_pressure",
        "vapour_pressure vp ea 蒸気圧",
        input=Input(0, 200, 15),
        output=True,
    ),
    "wet_bulb_temperature": Quantity(
        "temperature",
        "Wet-bulb temperature of the air",
        "wet_bulb_temperature",
        "wet_bulb wet_bulb_temp twet wbt wett 湿球温度",
        input=Input(-90, 60, 15),
    ),
    "pressure": Quantity(
        "pressure",
        "Air pressure at sea level",
        "air_pressure_at_mean_sea_level air_pressure_at_sea_level surface_air_pressure "
        "air_pressure",
        "p pres press bar baro slp msl mslp psl prmsl slprs bp_915 sea_level_pressure "
        "pressure_msl barometric_pressure atmospheric_pressure 海面気圧 気圧",
        input=Input(500, 1200, 1013.25, has_default=True),
    ),
    "wind_height": Quantity(
        "length", "Height of the wind", aliases="zu", input=Input(0.2, 100, 10, has_default=True)
    ),
    "temperature_height": Quantity(
        "length",
        "Height of the air temperature",
        aliases="zt",
        input=Input(0.2, 100, 10, has_default=True),
    ),
    "humidity_height": Quantity(
        "length",
        "Height of the humidity",
        aliases="zq",
        input=Input(0.2, 100, 10, has_default=True),
    ),
    "reference_height": Quantity(
        "length", "Height of the reference values", input=Input(0.2, 100, 10, has_default=True)
    ),
    "reference_wind_height": Quantity(
        "length",
        "Height of the reference winds, if not reference_height",
        input=Input(0.2, 100, 10),
    ),
    "given_air_density": Quantity(
        "density", "Air density to use in place of the scheme's", input=Input(0.5, 2.5, 1.2)
    ),
    "given_surface_specific_humidity": Quantity(
        "specific humidity",
        "Humidity at the surface to use in place of the scheme's",
        input=Input(0, 0.15, 0.014),
    ),
    "shortwave_down": Quantity(
        "heat flux",
        "Sunlight coming down",
        "surface_downwelling_shortwave_flux_in_air surface_downwelling_shortwave_flux",
        "ssrd rsds swdn swdown sw_down sw_dn swdn_mod dswrf sdswrf dswrfsfc msdwswrf avg_sdswrf "
        "rd_495 srad shortwave_radiation",
        input=Input(-30, 2000, 150, never_negative=True),
        output=True,
    ),
    "daily_mean_shortwave": Quantity(
        "heat flux",
        "Sunlight coming down, as the mean of a day in UTC",
        input=Input(-30, 700, 150, never_negative=True),
    ),
    "cloud_fraction": Quantity(
        "fraction",
        "Share of the sky under cloud, for radiation that is not given",
        "cloud_area_fraction",
        "cloud cloud_cover total_cloud_cover cloud_amount tcc tcdc clt cldc cldtot",
        input=Input(-0.001, 1, 0.5, never_negative=True),
    ),
    "longwave_down": Quantity(
        "heat flux",
        "Longwave radiation coming down",
        "surface_downwelling_longwave_flux_in_air surface_downwelling_longwave_flux",
        "strd rlds lwdn lwdown lw_down lw_dn lwdn_mod dlwrf sdlwrf dlwrfsfc msdwlwrf avg_sdlwrf "
        "ql_136 lrad",
        input=Input(0, 800, 370),
        output=True,
    ),
    "albedo": Quantity(
        "fraction",
        "Share of the sunlight that the water reflects",
        input=Input(0, 1, 0.055, has_default=True),
        output=True,
    ),
    "latitude": Quantity(
        "angle",
        "Latitude, for gravity and the sun",
        "latitude",
        "lat 緯度",
        input=Input(-90, 90, 45, has_default=True),
    ),
    "salinity": Quantity(
        "salinity",
        "Salinity at the surface",
        "sea_surface_salinity sea_water_practical_salinity sea_water_salinity",
        "sss sal sos s_41",
        input=Input(0, 60, 35, has_default=True),
    ),
    "precipitation": Quantity(
        "water flux",
        "Precipitation, rain and snow together",
        "precipitation_flux lwe_precipitation_rate rainfall_flux rainfall_rate",
        "tp pr prate mtpr avg_tprate precip rain rain_rate prra prrn rn_485",
        input=Input(-1e-4, 0.1, 3e-5, never_negative=True),
    ),
    "snowfall": Quantity(
        "water flux",
        "The snow in the precipitation",
        "snowfall_flux lwe_snowfall_rate",
        "prsn msr avg_tsrwe precsno sf",
        input=Input(-1e-4, 0.1, 0, never_negative=True),
    ),
    "roughness_length_cap": Quantity(
        "length", "Greatest roughness length", input=Input(1e-4, 1, 1e-3, has_default=True)
    ),
    "boundary_layer_height": Quantity(
        "length",
        "Depth of the atmospheric boundary layer, for gusts",
        "atmosphere_boundary_layer_thickness",
        "zi blh hpbl pblh",
        input=Input(5, 6000, 600, has_default=True),
    ),
    # Taken from files only under these names, since they switch to another roughness law.
    "wave_phase_speed": Quantity(
        "speed", "Phase speed of the dominant waves", input=Input(0, 60, 0)
    ),
    "wave_height": Quantity("length", "Significant wave height", input=Input(0, 40, 0)),
    "flag": Quantity("fraction", "Quality flag; see bulkflux.Flag", "status_flag", output=True),
    "stress": Quantity(
        "stress", "Wind stress on the ocean", "magnitude_of_surface_downward_stress", output=True
    ),
    "stress_u": Quantity(
        "stress",
        "Eastward wind stress on the ocean",
        "surface_downward_eastward_stress",
        "taux tauu",
        input=Input(-100, 100, 0.1),
        output=True,
    ),
    "stress_v": Quantity(
        "stress",
        "Northward wind stress on the ocean",
        "surface_downward_northward_stress",
        "tauy tauv",
        input=Input(-100, 100, 0.1),
        output=True,
    ),
    "shortwave_net": Quantity(
        "heat flux",
        "Sunlight entering the water",
        "surface_net_downward_shortwave_flux",
        "ssr",
        input=Input(-30, 2000, 150, never_negative=True),
    ),
    "longwave_net": Quantity(
        "heat flux",
        "Net longwave radiation into a sea at sst_observed",
        "surface_net_downward_longwave_flux",
        input=Input(-600, 300, -50),
        output=True,
    ),
    "sst_observed": Quantity(
        "temperature", "Observed sea surface temperature", input=Input(-4, 45, 20)
    ),
    "runoff": Quantity(
        "water flux",
        "River water, as a mean over the cell",
        "water_flux_into_sea_water_from_rivers",
        "friver",
        input=Input(-1, 100, 0, has_default=True),
    ),
    "calving": Quantity(
        "water flux",
        "Ice from land that melts in the sea, as a mean over the cell",
        "land_ice_specific_mass_flux_due_to_calving water_flux_into_sea_water_from_icebergs",
        "licalvf ficeberg",
        input=Input(-1e-4, 100, 0, never_negative=True),
    ),
    "salinity_observed": Quantity(
        "salinity", "Observed salinity at the surface", input=Input(0, 60, 35)
    ),
    "piston_velocity": Quantity(
        "speed",
        "Rate of restoring salinity by fresh water",
        input=Input(0, 0.001, 0.5 / DAY, has_default=True),
    ),
    "cell_area": Quantity(
        "area", "Area of the cell", "cell_area", "areacello", input=Input(0, 1e15, 1)
    ),
    "freshwater_mean": Quantity(
        "water flux",
        "Global mean to take from the fresh water",
        input=Input(-100, 100, 0, has_default=True),
    ),
    "ice_fraction": Quantity(
        "fraction",
        "Share of the cell under ice",
        "sea_ice_area_fraction",
        "siconc ci sea_ice_fraction sea_ice_concentration icec",
        input=Input(-0.001, 1, 0, has_default=True, never_negative=True),
    ),
    "ice_heat_flux": Quantity(
        "heat flux",
        "Heat from ice into the ocean, as a mean over the cell",
        input=Input(-5000, 5000, 0, has_default=True),
    ),
    "ice_freshwater_flux": Quantity(
        "water flux",
        "Fresh water from ice into the ocean, as a mean over the cell",
        input=Input(-1, 1, 0, has_default=True),
    ),
    "layer_thickness": Quantity(
        "length", "Thickness of the top layer", input=Input(0.001, 11000, 5, has_default=True)
    ),
    "initial_layer_thickness": Quantity(
        "length",
        "Thickness of the top layer at the start",
        input=Input(0.001, 11000, 5, has_default=True),
    ),
    "sst_restoring_time": Quantity(
        "duration",
        "Time scale of restoring the SST",
        input=Input(600, 1e30, 10 * DAY, has_default=True),
    ),
    "salinity_restoring_time": Quantity(
        "duration",
        "Time scale of restoring the salinity",
        input=Input(600, 1e30, 10 * DAY, has_default=True),
    ),
    "time_of_day": Quantity("duration", "Time since midnight UTC", input=Input(0, DAY, 0)),
    "day_of_year": Quantity("number", "Day in UTC, from 1 on 1 January", input=Input(1, 367, 80)),
    "step_length": Quantity(
        "duration", "Length of the step that starts at time_of_day", input=Input(1, DAY, 3600)
    ),
    "longitude": Quantity(
        "angle",
        "Longitude east, for the local time and the sun",
        "longitude",
        "lon long lng 経度",
        input=Input(-360, 720, 0),
    ),
    "sst_depth": Quantity(
        "length", "Depth at which the SST is measured", aliases="ztsg", input=Input(0, 100, 1)
    ),
    "sensible_heat_flux": Quantity(
        "heat flux",
        "Sensible heat flux into the ocean",
        "surface_downward_sensible_heat_flux",
        output=True,
    ),
    "latent_heat_flux": Quantity(
        "heat flux",
        "Latent heat flux into the ocean",
        "surface_downward_latent_heat_flux",
        output=True,
    ),
    "evaporation": Quantity(
        "water flux", "Evaporation, positive upward", "water_evaporation_flux", output=True
    ),
    "drag_coefficient": Quantity(
        "fraction",
        "Transfer coefficient for momentum",
        "surface_drag_coefficient_for_momentum_in_air",
        output=True,
    ),
    "heat_coefficient": Quantity(
        "fraction",
        "Transfer coefficient for heat",
        "surface_drag_coefficient_for_heat_in_air",
        output=True,
    ),
    "moisture_coefficient": Quantity(
        "fraction", "Transfer coefficient for water vapour", output=True
    ),
    "air_density": Quantity(
        "density", "Air density that the scheme uses", "air_density", output=True
    ),
    "surface_specific_humidity": Quantity(
        "specific humidity",
        "Saturation specific humidity at the surface, salt included",
        output=True,
    ),
    "friction_velocity": Quantity("speed", "Friction velocity in the air", output=True),
    "obukhov_length": Quantity(
        "length", "Obukhov length, positive in stable air", "atmosphere_obukhov_length", output=True
    ),
    "sensible_heat_flux_derivative": Quantity(
        "heat flux per degree",
        "Derivative of the sensible heat flux by SST, coefficients held",
        output=True,
    ),
    "latent_heat_flux_derivative": Quantity(
        "heat flux per degree",
        "Derivative of the latent heat flux by SST, coefficients held",
        output=True,
    ),
    "skin_temperature": Quantity("temperature", "SST less any cool skin", output=True),
    "reference_wind": Quantity(
        "speed", "Wind relative to the water at the reference height", output=True
    ),
    "neutral_wind": Quantity(
        "speed", "Equivalent neutral wind at the reference height", output=True
    ),
    "reference_temperature": Quantity(
        "temperature", "Air temperature at the reference height", output=True
    ),
    "reference_specific_humidity": Quantity(
        "specific humidity", "Specific humidity at the reference height", output=True
    ),
    "bulk_wind": Quantity(
        "speed", "Wind relative to the water, with the scheme's gusts and floor", output=True
    ),
    "wind_level_temperature": Quantity(
        "temperature", "Potential temperature at the wind's height", output=True
    ),
    "wind_level_specific_humidity": Quantity(
        "specific humidity", "Specific humidity at the wind's height", output=True
    ),
    "wind_level_heat_coefficient": Quantity(
        "fraction", "Transfer coefficient for heat, for air at the wind's height", output=True
    ),
    "wind_level_moisture_coefficient": Quantity(
        "fraction", "Transfer coefficient for vapour, for air at the wind's height", output=True
    ),
    "air_heat_capacity": Quantity(
        "specific heat", "Specific heat of the air that the scheme uses", output=True
    ),
    "specific_latent_heat": Quantity(
        "specific energy", "Heat of vaporization or sublimation that the scheme uses", output=True
    ),
    "temperature_scale": Quantity(
        "temperature difference", "Temperature scale, theta*", output=True
    ),
    "humidity_scale": Quantity("specific humidity", "Humidity scale, q*", output=True),
    "roughness_length": Quantity("length", "Roughness length for momentum", output=True),
    "neutral_drag_coefficient": Quantity(
        "fraction", "Transfer coefficient for momentum, in neutral air at 10 m", output=True
    ),
    "neutral_heat_coefficient": Quantity(
        "fraction", "Transfer coefficient for heat, in neutral air at 10 m", output=True
    ),
    "neutral_moisture_coefficient": Quantity(
        "fraction", "Transfer coefficient for water vapour, in neutral air at 10 m", output=True
    ),
    "saturation_vapor_pressure": Quantity(
        "pressure", "Saturation vapour pressure over pure water", output=True
    ),
    "shortwave_flux": Quantity(
        "heat flux", "Sunlight into the ocean, over the whole cell", output=True
    ),
    "longwave_flux": Quantity(
        "heat flux", "Longwave heat into the ocean, over the whole cell", output=True
    ),
    "net_heat_flux": Quantity(
        "heat flux",
        "Net heat flux into the ocean",
        "surface_downward_heat_flux_in_sea_water",
        output=True,
    ),
    "freshwater_flux": Quantity(
        "water flux", "Fresh water into the ocean", "water_flux_into_sea_water", output=True
    ),
    "freshwater_heat_flux": Quantity(
        "heat flux",
        "Heat that the fresh water carries into the ocean, counted from 0 degC",
        output=True,
    ),
    "temperature_tendency": Quantity("warming rate", "Warming of the top layer", output=True),
    "salinity_tendency": Quantity("salinity rate", "Rise of the top layer's salinity", output=True),
    "thickness_tendency": Quantity("speed", "Growth of the top layer's thickness", output=True),
    "rain_heat_flux": Quantity("heat flux", "Sensible heat of rain into the ocean", output=True),
    "snow_heat_flux": Quantity(
        "heat flux",
        "Heat into the ocean as it melts the snow and any calved ice",
        "heat_flux_into_sea_water_due_to_snow_thermodynamics",
        output=True,
    ),
    "solar_altitude": Quantity(
        "angle", "Height of the sun above the horizon", "solar_elevation_angle", output=True
    ),
    "warm_layer_warming": Quantity(
        "temperature difference", "Warming across the warm layer", output=True
    ),
    "warm_layer_depth": Quantity("length", "Depth of the warm layer", output=True),
    "subskin_temperature": Quantity(
        "temperature", "Temperature at the top of the warm layer", output=True
    ),
    # In Python only
    "net_heat_flux_derivative": Quantity(
        "heat flux per degree", "Derivative of the net heat flux by SST, coefficients held"
    ),
    "shortwave_absorption": Quantity("heat flux", "Sunlight absorbed in each layer"),
    # Of bulkflux.similarity
    "height": Quantity("length", "Height above the sea"),
    "heights": Quantity("length", "Heights of the levels"),
    "surface_temperature": Quantity("temperature", "Temperature at the roughness length"),
    "surface_humidity": Quantity("specific humidity", "Humidity at the roughness length"),
    "humidity_difference": Quantity("specific humidity", "Humidity, air less surface"),
    "zeta": Quantity("number", "Height over the Obukhov length"),
    "phi": Quantity("number", "Dimensionless gradient"),
    "psi": Quantity("number", "Integrated stability function"),
    "richardson": Quantity("number", "Bulk Richardson number"),
    "flux_richardson": Quantity("number", "Flux Richardson number"),
    "sublayer_resistance": Quantity("number", "Resistance of the molecular sublayer, 1/B"),
    "viscosity": Quantity("diffusivity", "Kinematic viscosity of the air"),
    "eddy_diffusivity": Quantity("diffusivity", "Eddy diffusivity"),
    "mixing_length": Quantity("length", "Mixing length"),
    "asymptotic_length": Quantity("length", "Mixing length far aloft"),
    "shear": Quantity("rate", "Vertical shear of the wind"),
    "buoyancy_gradient": Quantity("squared rate", "Vertical gradient of buoyancy"),
    "wind_w": Quantity("speed", "Upward wind"),
    "geostrophic_wind": Quantity("speed", "Speed of the geostrophic wind"),
    "coriolis_parameter": Quantity("rate", "Coriolis parameter"),
    "cross_isobar_angle": Quantity("angle", "Stress's angle to the left of the isobars"),
    "frequency": Quantity("frequency", "Frequency"),
    "spectrum": Quantity("spectrum", "Spectral density"),
    "velocity_dissipation": Quantity("velocity dissipation", "Dissipation of kinetic energy"),
    "temperature_dissipation": Quantity("temperature dissipation", "Dissipation of temperature"),
    "humidity_dissipation": Quantity("humidity dissipation", "Dissipation of humidity"),
    "scalar_dissipation": Quantity("number", "Dissipation of temperature or humidity"),
}
