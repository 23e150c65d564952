"""What the makers of files mean by their names, where the files themselves do not say.

This is data only. Names that many makers share are in the table of quantities instead.
"""

from collections.abc import Mapping
from typing import NamedTuple

# How a maker's values differ from our input
TOWARDS, MIXING_RATIO, LAND_IS_ONE, ALONG_GRID = (
    "towards",
    "mixing ratio",
    "land is 1",
    "along grid",
)


class Meaning(NamedTuple):
    input: str  # Empty if the variable is no input, whatever its name suggests
    unit: str = ""  # For a file that states none
    height: float | None = None  # m, likewise
    convention: str = ""
    second_best: bool = False  # It gives way to the maker's other variable for the same input.


class Maker(NamedTuple):
    name: str
    source: str  # What the row was checked against
    # Keyed by a pattern for the whole name, in any case. A group in it is the height or depth.
    variables: Mapping[str, Meaning]
    # A file is this maker's if this pattern is in its global attributes or above its header,
    text: str = ""
    names: tuple[str, ...] = ()  # or if it has all the variables in one of these lists.
    only_these: bool = False  # Its other variables are not inputs.
    missing: tuple[float, ...] = ()
    flags: str = ""  # The name of a variable's quality flags, with {} for its own
    bad_flags: tuple[float, ...] = ()
    time_zone: str = ""


NONE = Meaning("")


def _each(**patterns: str) -> dict[str, Meaning]:
    return {pattern: Meaning(name) for name, pattern in patterns.items()}


MAKERS = (
    Maker(
        "ERA5",
        "As known from programs that use the long names of the Climate Data Store and ARCO",
        {
            "10m_u_component_of_wind": Meaning("wind_u", height=10),
            "10m_v_component_of_wind": Meaning("wind_v", height=10),
            "2m_temperature": Meaning("air_temperature", height=2),
            "2m_dewpoint_temperature": Meaning("dew_point", height=2),
            **_each(
                pressure="mean_sea_level_pressure",
                ice_fraction="sea_ice_cover",
                shortwave_down="surface_solar_radiation_downwards",
                longwave_down="surface_thermal_radiation_downwards",
                precipitation="total_precipitation",
            ),
        },
        names=(
            "2m_temperature", "2m_dewpoint_temperature", "10m_u_component_of_wind",
            "10m_v_component_of_wind", "mean_sea_level_pressure", "sea_ice_cover",
            "surface_solar_radiation_downwards", "surface_thermal_radiation_downwards",
            "total_precipitation",
        ),
    ),
    Maker(
        "GFS",
        "As known from programs that read the output of wgrib2 and netCDF-Java",
        {
            "UGRD_?10m(?:aboveground)?": Meaning("wind_u", "m s-1", 10),
            "VGRD_?10m(?:aboveground)?": Meaning("wind_v", "m s-1", 10),
            "TMP_?2m(?:aboveground)?": Meaning("air_temperature", "K", 2),
            "SPFH_?2m(?:aboveground)?": Meaning("specific_humidity", "kg kg-1", 2),
            "DPT_?2m(?:aboveground)?": Meaning("dew_point", "K", 2),
            "RH_?2m(?:aboveground)?": Meaning("relative_humidity", "%", 2),
            "PRMSL_?(?:meansealevel|msl)|Pressure_reduced_to_MSL_msl": Meaning("pressure", "Pa"),
            **_each(
                wind_u="u-component_of_wind_height_above_ground",
                wind_v="v-component_of_wind_height_above_ground",
                air_temperature="Temperature_height_above_ground",
                specific_humidity="Specific_humidity_height_above_ground",
                relative_humidity="Relative_humidity_height_above_ground",
                ice_fraction="ICEC_?(?:surface|sfc)|Ice_cover_surface",
                shortwave_down="DSWRF_surface",
                longwave_down="DLWRF_surface",
            ),
        },
        names=(
            "UGRD_10maboveground", "TMP_2maboveground", "ugrd10m",
            "u-component_of_wind_height_above_ground", "Temperature_height_above_ground",
        ),
    ),
    Maker(
        "NASA POWER",
        "As known from the headers of its files. It has MERRA-2's names, in other units.",
        {
            r"WS(\d+)M": Meaning("wind_speed", "m s-1"),
            r"WD(\d+)M": Meaning("wind_from_direction", "degree"),
            r"T(\d+)M": Meaning("air_temperature", "degC"),
            r"T(2)MDEW": Meaning("dew_point", "degC"),
            r"QV(\d+)M": Meaning("specific_humidity", "g kg-1"),
            r"RH(2)M": Meaning("relative_humidity", "%"),
            "PS": Meaning("pressure", "kPa"),
        },
        text="NASA/POWER",
        names=("YEAR MO DY T2M", "YEAR DOY T2M"),
    ),
    Maker(
        "MERRA-2",
        "As known from programs that read its files. PBLH is unchecked.",
        {
            "U10M": Meaning("wind_u", "m s-1", 10),
            "V10M": Meaning("wind_v", "m s-1", 10),
            "T2M": Meaning("air_temperature", "K", 2),
            "QV2M": Meaning("specific_humidity", "kg kg-1", 2),
            "T2MDEW": Meaning("dew_point", "K", 2),
            "PS": Meaning("pressure", second_best=True),
            **_each(
                pressure="SLP", sst="TSKINWTR", shortwave_down="SWGDN", precipitation="PRECTOT",
                ice_fraction="FRSEAICE", boundary_layer_height="PBLH",
            ),
        },
        text="MERRA-?2",
        names=("T2M QV2M", "T2M U10M SLP"),
        only_these=True,
    ),
    Maker(
        "JRA55-do",
        "The program that writes it for input4MIPs (PCMDI), which sets the air's height to 10 m",
        {
            "tas": Meaning("air_temperature", "K", 10),
            "huss": Meaning("specific_humidity", "kg kg-1", 10),
        },
        text="JRA55-do",
    ),
    Maker(
        "CORE",
        "As known from the files of its version 2. Elsewhere SNOW is more often a depth.",
        {"SNOW": Meaning("snowfall")},
        names=("RAIN SNOW",),
    ),
    Maker(
        "CMIP",
        "The CMOR tables of CMIP6. They give tas and huss a height coordinate, so none is assumed.",
        {"siconca?|sic": Meaning("ice_fraction", "%")},
        text=r"\bCMIP[5-7]\b",
    ),
    Maker(
        "WRF",
        "WRF's Registry.EM_COMMON",
        {
            "U10": Meaning("wind_u", "m s-1", 10, ALONG_GRID),
            "V10": Meaning("wind_v", "m s-1", 10, ALONG_GRID),
            "T2": Meaning("air_temperature", "K", 2),
            "Q2": Meaning("specific_humidity", "kg kg-1", 2, MIXING_RATIO),
            "PSFC": Meaning("pressure", "Pa"),
            "SST": Meaning("sst", "K"),
            "LANDMASK": Meaning("mask", "1", convention=LAND_IS_ONE),
            "SEAICE": Meaning("ice_fraction", "1"),
            **_each(
                shortwave_down="SWDOWN", longwave_down="GLW", boundary_layer_height="PBLH",
                latitude="XLAT", longitude="XLONG",
            ),
        },
        text="OUTPUT FROM .{0,20}WRF",
        names=("T2 Q2 PSFC",),
        only_these=True,
    ),
    Maker(
        "ROMS",
        "ROMS's varinfo.yaml, frc_bulk.cdl and set_data.F",
        {
            "Uwind_eastward": Meaning("wind_u", "m s-1"),
            "Vwind_northward": Meaning("wind_v", "m s-1"),
            "Uwind": Meaning("wind_u", "m s-1", convention=ALONG_GRID, second_best=True),
            "Vwind": Meaning("wind_v", "m s-1", convention=ALONG_GRID, second_best=True),
            "Tair": Meaning("air_temperature", "degC"),
            "Pair": Meaning("pressure", "mbar"),
            "Qair": Meaning("relative_humidity", "%"),
            "rain": Meaning("precipitation", "kg m-2 s-1"),
            "lwrad_down": Meaning("longwave_down", "W m-2"),
            "swrad": Meaning("shortwave_net", "W m-2"),
            "mask_rho": Meaning("mask", "1"),
            "Aice": Meaning("ice_fraction", "1"),
            **_each(latitude="lat_rho", longitude="lon_rho"),
        },
        text=r"\bROMS\b",
        names=(
            "Uwind Vwind Tair", "Uwind Vwind wind_time", "Pair Qair", "Pair pair_time",
            "Qair qair_time", "lwrad_down", "swrad srf_time",
        ),
    ),
    Maker(
        "NEMO",
        "As known from the files of its STATION_ASF case, and from Mercator Ocean's programs. "
        "q_air, sosstsst and sosaline are unchecked.",
        _each(
            wind_u="u_air", wind_v="v_air", wind_speed="wndspd",
            air_temperature="t_air|sotemair", specific_humidity="q_air|sohumspe",
            relative_humidity="rh_air", pressure="somslpre", shortwave_down="rad_?sw|sosudosw",
            longwave_down="rad_?lw|sosudolw", precipitation="sowaprec", sst="sosstsst",
            salinity="sosaline",
        ) | {"sowinu(10)": Meaning("wind_u"), "sowinv(10)": Meaning("wind_v")},
        names=("time_counter", "nav_lon nav_lat", "u_air v_air"),
    ),
    Maker(
        "IMOS",
        "As known from the Bureau of Meteorology's files for IMOS Ships of Opportunity",
        _each(
            wind_speed="WSPD", air_temperature="AIRT", relative_humidity="RELH", sst="TEMP",
            pressure="ATMP", wind_height="WIND_H", temperature_height="AIRT_H",
            humidity_height="RELH_H", sst_depth="TEMP_H",
        ),
        names=("WSPD WIND_H", "AIRT AIRT_H"),
    ),
    Maker(
        "OceanSITES",
        "As known from Copernicus Marine's in situ files. CAPH and DEWT are unchecked.",
        _each(
            air_temperature="AIRT|DRYT", dew_point="DEWT", sst="TEMP", salinity="PSAL",
            pressure="ATMS|CAPH",
        ) | {"PRES|GSPD": NONE},
        text="OceanSITES|Copernicus Marine In ?Situ",
        flags="{}_QC",
        bad_flags=(3, 4, 9),
    ),
    Maker(
        "SAMOS",
        "COAPS's page of quality flags; the names as known from programs that read its files",
        _each(
            wind_speed="SPD", wind_from_direction="DIR", air_temperature="T", sst="TS",
            relative_humidity="RH", dew_point="TD", specific_humidity="Q", pressure="P",
            salinity="SSPS", shortwave_down="RAD_SW", longwave_down="RAD_LW",
            precipitation="RRATE", latitude="lat|latitude", longitude="lon|longitude",
        ),
        text="SAMOS",
        names=("SPD DIR PL_HD", "SPD DIR PL_WSPD", "SPD DIR T TS flag"),
        only_these=True,
    ),
    Maker(
        "OOI",
        "ParameterDefs.csv in the preload database of the Ocean Observatories Initiative",
        _each(
            wind_u="met_windavg_mag_corr_east", wind_v="met_windavg_mag_corr_north",
            shortwave_down="shortwave_irradiance", longwave_down="longwave_irradiance",
            salinity="met_salsurf", precipitation="met_rainrte",
        ) | {
            # These lack the correction for magnetic declination.
            "eastward_wind_velocity": Meaning("wind_u", second_best=True),
            "northward_wind_velocity": Meaning("wind_v", second_best=True),
            "precipitation": NONE,  # An amount
            "met_wind10m": NONE,  # A result of COARE, with the standard name of a measurement
        },
        names=(
            "eastward_wind_velocity", "met_windavg_mag_corr_east", "shortwave_irradiance",
        ),
    ),
    Maker(
        "TAO",
        "The notes on winds that NOAA PMEL delivers with its data. The text header is unchecked.",
        {
            "UWND": Meaning("wind_u", "m s-1"),
            "VWND": Meaning("wind_v", "m s-1"),
            "WSPD": Meaning("wind_speed", "m s-1"),
            "WDIR": Meaning("wind_from_direction", "degree", convention=TOWARDS),
            "AIRT": Meaning("air_temperature", "degC"),
            "SST": Meaning("sst", "degC"),
            "RH": Meaning("relative_humidity", "%"),
            "SLP": Meaning("pressure", "hPa"),
            "Q+|S+|SD": NONE,  # Codes of quality and source
        },
        text=r"(?s)Location:\s+\d+[NS]\s+\d+[EW].*Units:",
    ),
    Maker(
        "NDBC",
        "As known from its files. The older ones state no units.",
        {
            "WD|WDIR": Meaning("wind_from_direction", "degree"),
            "WSPD": Meaning("wind_speed", "m s-1"),
            "BAR|PRES": Meaning("pressure", "hPa"),
            "ATMP": Meaning("air_temperature", "degC"),
            "WTMP": Meaning("sst", "degC"),
            "DEWP": Meaning("dew_point", "degC"),
        },
        names=("YY MM DD hh WSPD", "YYYY MM DD hh WSPD"),
    ),
    Maker(
        "ERDDAP",
        "The metadata of the data set cwwcNDBCMet, on NOAA's CoastWatch server",
        {"wspu": Meaning("wind_u", "m s-1"), "wspv": Meaning("wind_v", "m s-1")},
        names=("wspu wspv",),
    ),
    Maker(
        "Campbell",
        "The CR300 manual for -7999; names as known from TOA5 files. 7999 and -6999 are unchecked.",
        {
            "WS_ms(?:_Avg|_S_WVT)?": Meaning("wind_speed", "m s-1"),
            "WindDir(?:_Avg|_D1_WVT)?": Meaning("wind_from_direction", "degree"),
            "AirTC(?:_Avg)?": Meaning("air_temperature", "degC"),
            "AirTF(?:_Avg)?": Meaning("air_temperature", "degF"),
            "Slr_?W(?:_Avg)?": Meaning("shortwave_down", "W m-2"),
            "BP(?:_(?:mbar|hPa|kPa|mmHg|inHg))?(?:_Avg)?": Meaning("pressure"),
        },
        text=r'(?m)^"?TOA5\b',
        names=("TIMESTAMP RECORD",),
        missing=(-7999, 7999, -6999),
    ),
    Maker(
        "GLEON",
        "As known from the sample files of LakeMetabolizer and Lake Heat Flux Analyzer",
        {
            r"wnd(?:_(\d+\.?\d*))?": Meaning("wind_speed", "m s-1"),
            r"wtr_(\d+\.?\d*)": Meaning("sst", "degC"),
            r"airt(?:_(\d+\.?\d*))?": Meaning("air_temperature", "degC"),
            r"rh(?:_(\d+\.?\d*))?": Meaning("relative_humidity", "%"),
        },
        names=(r"datetime wnd(_[\d.]+)?", r"datetime wtr_[\d.]+", r"datetime (airt|rh)_[\d.]+"),
    ),
    Maker(
        "ARM",
        "As known from the files of its surface meteorology systems (MET)",
        _each(
            wind_speed="wspd_arith_mean", wind_from_direction="wdir_vec_mean",
            air_temperature="temp_mean",
        ) | {"atmos_pressure": Meaning("pressure", "kPa"),
             "vapor_pressure_mean": Meaning("vapor_pressure", "kPa")},
        names=("atmos_pressure temp_mean", "wspd_arith_mean"),
    ),
    Maker(
        "Environment Canada",
        "As known from its files of hourly climate data",
        _each(air_temperature="Temp", pressure="Stn Press"),
        names=(r"Temp.Flag Stn.Press.*",),
    ),
    Maker(
        "KNMI",
        "The notes at the top of its files of hourly and daily data",
        {
            "FH|FG": Meaning("wind_speed", "0.1 m s-1"),
            "FF": Meaning("wind_speed", "0.1 m s-1", second_best=True),
            "DD|DDVEC": Meaning("wind_from_direction", "degree"),
            "T|TG": Meaning("air_temperature", "0.1 degC"),
            "TD": Meaning("dew_point", "0.1 degC"),
            "U|UG": Meaning("relative_humidity", "%"),
            "P|PG": Meaning("pressure", "0.1 hPa"),
            "Q|RH": NONE,  # Sunlight and rain
        },
        names=("STN YYYYMMDD (FH|FF|FG|T|TG|Q|RH)",),
        missing=(990,),  # A variable wind's direction
    ),
    Maker(
        "JMA",
        "The Japan Meteorological Agency's page on the layout of its CSV files. "
        "Of the flags, 0 and 2 are unchecked.",
        _each(wind_from_direction="風向"),
        text="ダウンロードした時刻",
        bad_flags=(0, 1, 2),  # Not observed, missing, suspect
        time_zone="JST",
    ),
)  # fmt: skip

# ECMWF's totals, by either of their names: the unit of the total, and of its rate an hour and a day
_ENERGY, _WATER = ("J m-2", "J m-2 h-1", "J m-2 day-1"), ("m", "m h-1", "m day-1")
ECMWF_TOTALS = {
    "ssrd": _ENERGY, "surface_solar_radiation_downwards": _ENERGY, "strd": _ENERGY,
    "surface_thermal_radiation_downwards": _ENERGY, "ssr": _ENERGY, "tp": _WATER,
    "total_precipitation": _WATER, "sf": _WATER, "snowfall": _WATER,
}  # fmt: skip
# ERA5's mean rates, which hold for the hour before their time as its totals do
ECMWF_RATES = (
    "msdwswrf",
    "msdwlwrf",
    "mtpr",
    "msr",
    "avg_sdswrf",
    "avg_sdlwrf",
    "avg_tprate",
    "avg_tsrwe",
)
# Names and standard names of a precipitation that leaves the snow out
RAIN_ONLY = ("prra", "prrn", "rain", "rainrate", "rainfall", "rainfallflux", "rainfallrate")
# The angle from east to a grid's x axis: its cosine and sine, or itself in radians
GRID_ANGLES = {"WRF": ("COSALPHA", "SINALPHA"), "ROMS": ("angle",)}
# Winds run along the grid only if they have this axis. On any other they run east and north.
GRID_AXES = {"ROMS": "xi_rho"}
# What a variable's quality flags are called where nothing links them to it, in any case
USUAL_FLAGS = ("qc_{}", "{}_qc", "{}_quality_control", "{}_qc_agg", "{}_qartod_results")
QARTOD_FLAGS, QARTOD_BAD = ("_qc_agg", "_qartod_results"), (4, 9)  # Failed, missing
# SAMOS gives each variable a letter in the string `flag`, at its `qcindex`. These mean: out of
# bounds, of poor quality, suspect, a malfunction, a spike.
SAMOS_BAD_LETTERS = b"BJKMS"
# Rows under a header that qualify its columns. Campbell's give a statistic, in CF's word.
STATISTICS = {
    "smp": "point", "avg": "mean", "wvc": "mean", "tot": "sum", "max": "maximum", "min": "minimum",
    "std": "standard_deviation", "tmx": "maximum", "tmn": "minimum", "smm": "maximum",
}  # fmt: skip
QUALITY_HEADING = "品質情報"  # JMA's; the flags of the column before
OTHER_HEADINGS = ("均質番号", "現象なし情報")  # Columns that hold no measurement
NAME_HEADINGS = ("風向",)  # These replace the name above them.
