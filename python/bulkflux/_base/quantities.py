"""The table of quantities, which drives conversion, file reading, metadata, help and the docs.

Possible ranges and defaults belong to the kernel (fortran/core/quantities.F90), because Fortran
and C callers are held to them too; `kernel.rules` reads them from there.
"""

from typing import NamedTuple


class Quantity(NamedTuple):
    kind: str  # A kind of unit in `_units`
    description: str
    # CF standard names, separated by spaces. We write the first; files may use any.
    standard_names: str = ""
    # What files call it, separated by spaces, compared without case or punctuation.
    # "t2m@2" says that the name implies a height of 2 m.
    aliases: str = ""


HUMIDITIES = ("specific_humidity", "relative_humidity", "dew_point", "vapor_pressure")
WINDS = ("wind_speed", "wind_u", "wind_v", "wind_from_direction")

QUANTITIES = {
    "mask": Quantity("fraction", "True or 1 over the sea", "sea_binary_mask", "sea_mask"),
    "wind_speed": Quantity(
        "speed",
        "Wind speed",
        "wind_speed",
        "wind wspd tws ws wspeed windspd wnd_spd ws_401 sfcwind@10 si10@10 ws10@10 wind10m@10 "
        "wind_speed_10m@10 風速",
    ),
    "wind_u": Quantity(
        "speed",
        "Eastward wind",
        "eastward_wind",
        "uwnd u_wind wu_422 zonal_wind u10@10 10u@10 u10m@10 uas@10 u_10_mod@10",
    ),
    "wind_v": Quantity(
        "speed",
        "Northward wind",
        "northward_wind",
        "vwnd v_wind wv_423 meridional_wind v10@10 10v@10 v10m@10 vas@10 v_10_mod@10",
    ),
    "wind_from_direction": Quantity(
        "angle",
        "Direction that the wind comes from, clockwise from north",
        "wind_from_direction",
        "wind_from wind_direction wind_dir wdir wd twd",
    ),
    "current_u": Quantity(
        "speed",
        "Eastward surface current",
        "surface_eastward_sea_water_velocity eastward_sea_water_velocity",
        "ucur uos",
    ),
    "current_v": Quantity(
        "speed",
        "Northward surface current",
        "surface_northward_sea_water_velocity northward_sea_water_velocity",
        "vcur vos",
    ),
    "air_temperature": Quantity(
        "temperature",
        "Air temperature",
        "air_temperature",
        "air_temp atmp airt tair ta temp_air at_21 tas@? t2m@2 2t@2 temperature_2m@2 t_10_mod@10 "
        "t_10@10 tmp2m@2 tmp10m@10 気温",
    ),
    "sst": Quantity(
        "temperature",
        "Sea surface temperature",
        "sea_surface_temperature sea_water_temperature sea_surface_skin_temperature "
        "sea_surface_foundation_temperature sea_surface_subskin_temperature",
        "wtmp tos tsea t_25 water_temp water_temperature sea_temp sea_temperature "
        "sea_surface_temp analysed_sst tsnk tsg 海面水温 水温",
    ),
    "specific_humidity": Quantity(
        "specific humidity",
        "Specific humidity of the air",
        "specific_humidity",
        "q qa qair speh shum huss@? q2m@2 sh2@2 qv2m@2 q_10_mod@10 q_10@10 sph2m@2 sph10m@10 比湿",
    ),
    "relative_humidity": Quantity(
        "relative humidity",
        "Relative humidity of the air",
        "relative_humidity",
        "rh relh rhum rel_hum rel_humidity rh_910 hurs@? r2@2 rh2m@2 relative_humidity_2m@2 "
        "相対湿度",
    ),
    "dew_point": Quantity(
        "temperature",
        "Dew point of the air",
        "dew_point_temperature",
        "dewp dewpt td tdew dew_point_temp tdps d2m@2 2d@2 dew_point_2m@2 露点温度",
    ),
    "vapor_pressure": Quantity(
        "pressure",
        "Vapour pressure of the air",
        "water_vapor_partial_pressure_in_air",
        "vapour_pressure vp ea 蒸気圧",
    ),
    "pressure": Quantity(
        "pressure",
        "Air pressure at sea level",
        "air_pressure_at_mean_sea_level air_pressure_at_sea_level surface_air_pressure "
        "air_pressure",
        "p pres press bar baro slp msl mslp psl prmsl slprs bp_915 sea_level_pressure "
        "pressure_msl barometric_pressure 海面気圧 気圧",
    ),
    "wind_height": Quantity("length", "Height of the wind", aliases="zu"),
    "temperature_height": Quantity("length", "Height of the air temperature", aliases="zt"),
    "humidity_height": Quantity("length", "Height of the humidity", aliases="zq"),
    "reference_height": Quantity("length", "Height of the reference values"),
    "shortwave_down": Quantity(
        "heat flux",
        "Sunlight coming down",
        "surface_downwelling_shortwave_flux_in_air",
        "ssrd rsds swdn swdown sw_down sw_dn swdn_mod dswrf sdswrf dswrfsfc msdwswrf avg_sdswrf "
        "rd_495 srad shortwave_radiation",
    ),
    "longwave_down": Quantity(
        "heat flux",
        "Longwave radiation coming down",
        "surface_downwelling_longwave_flux_in_air",
        "strd rlds lwdn lwdown lw_down lw_dn lwdn_mod dlwrf sdlwrf dlwrfsfc msdwlwrf avg_sdlwrf "
        "ql_136 lrad",
    ),
    "albedo": Quantity("fraction", "Share of the sunlight that the water reflects"),
    "latitude": Quantity("angle", "Latitude, for gravity", "latitude", "lat 緯度"),
    "salinity": Quantity(
        "salinity",
        "Salinity at the surface",
        "sea_surface_salinity sea_water_practical_salinity sea_water_salinity",
        "sss sal sos s_41",
    ),
    "precipitation": Quantity(
        "water flux",
        "Precipitation",
        "precipitation_flux lwe_precipitation_rate rainfall_flux rainfall_rate",
        "tp pr prate mtpr avg_tprate precip rain rain_rate prra rn_485",
    ),
    "boundary_layer_height": Quantity(
        "length",
        "Depth of the atmospheric boundary layer, for gusts",
        "atmosphere_boundary_layer_thickness",
        "zi blh hpbl pblh",
    ),
    # Taken from files only under these names, since they switch to another roughness law.
    "wave_phase_speed": Quantity("speed", "Phase speed of the dominant waves"),
    "wave_height": Quantity("length", "Significant wave height"),
    "shortwave_net": Quantity(
        "heat flux", "Sunlight entering the water", "surface_net_downward_shortwave_flux", "ssr"
    ),
    "longwave_net": Quantity(
        "heat flux",
        "Net longwave radiation into a sea at sst_observed",
        "surface_net_downward_longwave_flux",
    ),
    "sst_observed": Quantity("temperature", "Observed sea surface temperature"),
    "runoff": Quantity(
        "water flux",
        "River water, as a mean over the cell",
        "water_flux_into_sea_water_from_rivers",
        "friver",
    ),
    "salinity_observed": Quantity("salinity", "Observed salinity at the surface"),
    "piston_velocity": Quantity("speed", "Rate of restoring salinity by fresh water"),
    "cell_area": Quantity("area", "Area of the cell", "cell_area", "areacello"),
    "freshwater_mean": Quantity("water flux", "Global mean to take from the fresh water"),
    "ice_fraction": Quantity(
        "fraction", "Share of the cell under ice", "sea_ice_area_fraction", "siconc ci"
    ),
    "ice_heat_flux": Quantity("heat flux", "Heat from ice into the ocean, as a mean over the cell"),
    "ice_freshwater_flux": Quantity(
        "water flux", "Fresh water from ice into the ocean, as a mean over the cell"
    ),
    "layer_thickness": Quantity("length", "Thickness of the top layer"),
    "initial_layer_thickness": Quantity("length", "Thickness of the top layer at the start"),
    "sst_restoring_time": Quantity("duration", "Time scale of restoring the SST"),
    "salinity_restoring_time": Quantity("duration", "Time scale of restoring the salinity"),
    "time_of_day": Quantity("duration", "Time since midnight UTC"),
    "longitude": Quantity("angle", "Longitude east, for the local time", "longitude", "lon 経度"),
    "sst_depth": Quantity("length", "Depth at which the SST is measured", aliases="ztsg"),
    "flag": Quantity("fraction", "Quality flag; see bulkflux.Flag", "status_flag"),
    "stress": Quantity(
        "stress", "Wind stress on the ocean", "magnitude_of_surface_downward_stress"
    ),
    "stress_u": Quantity(
        "stress",
        "Eastward wind stress on the ocean",
        "surface_downward_eastward_stress",
        "taux tauu",
    ),
    "stress_v": Quantity(
        "stress",
        "Northward wind stress on the ocean",
        "surface_downward_northward_stress",
        "tauy tauv",
    ),
    "sensible_heat_flux": Quantity(
        "heat flux", "Sensible heat flux into the ocean", "surface_downward_sensible_heat_flux"
    ),
    "latent_heat_flux": Quantity(
        "heat flux", "Latent heat flux into the ocean", "surface_downward_latent_heat_flux"
    ),
    "evaporation": Quantity("water flux", "Evaporation, positive upward", "water_evaporation_flux"),
    "drag_coefficient": Quantity(
        "fraction",
        "Transfer coefficient for momentum",
        "surface_drag_coefficient_for_momentum_in_air",
    ),
    "heat_coefficient": Quantity(
        "fraction", "Transfer coefficient for heat", "surface_drag_coefficient_for_heat_in_air"
    ),
    "moisture_coefficient": Quantity("fraction", "Transfer coefficient for water vapour"),
    "air_density": Quantity("density", "Air density that the scheme uses", "air_density"),
    "surface_specific_humidity": Quantity(
        "specific humidity", "Saturation specific humidity at the surface, salt included"
    ),
    "friction_velocity": Quantity("speed", "Friction velocity in the air"),
    "obukhov_length": Quantity(
        "length", "Obukhov length, positive in stable air", "atmosphere_obukhov_length"
    ),
    "sensible_heat_flux_derivative": Quantity(
        "heat flux per degree", "Derivative of the sensible heat flux by SST, coefficients held"
    ),
    "latent_heat_flux_derivative": Quantity(
        "heat flux per degree", "Derivative of the latent heat flux by SST, coefficients held"
    ),
    "skin_temperature": Quantity("temperature", "SST less any cool skin"),
    "reference_wind": Quantity("speed", "Wind relative to the water at the reference height"),
    "neutral_wind": Quantity("speed", "Equivalent neutral wind at the reference height"),
    "reference_temperature": Quantity("temperature", "Air temperature at the reference height"),
    "reference_specific_humidity": Quantity(
        "specific humidity", "Specific humidity at the reference height"
    ),
    "saturation_vapor_pressure": Quantity("pressure", "Saturation vapour pressure over pure water"),
    "shortwave_flux": Quantity("heat flux", "Sunlight into the ocean, over the whole cell"),
    "longwave_flux": Quantity("heat flux", "Longwave heat into the ocean, over the whole cell"),
    "net_heat_flux": Quantity(
        "heat flux", "Net heat flux into the ocean", "surface_downward_heat_flux_in_sea_water"
    ),
    "freshwater_flux": Quantity(
        "water flux", "Fresh water into the ocean", "water_flux_into_sea_water"
    ),
    "freshwater_heat_flux": Quantity(
        "heat flux", "Heat that the fresh water carries into the ocean, counted from 0 degC"
    ),
    "temperature_tendency": Quantity("warming rate", "Warming of the top layer"),
    "salinity_tendency": Quantity("salinity rate", "Rise of the top layer's salinity"),
    "thickness_tendency": Quantity("speed", "Growth of the top layer's thickness"),
    "rain_heat_flux": Quantity("heat flux", "Sensible heat of rain into the ocean"),
    "warm_layer_warming": Quantity("temperature difference", "Warming across the warm layer"),
    "warm_layer_depth": Quantity("length", "Depth of the warm layer"),
    "subskin_temperature": Quantity("temperature", "Temperature at the top of the warm layer"),
}
