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


class Maker(NamedTuple):
    name: str
    source: str  # Where the maker documents it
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
        "ERA5 data documentation (ECMWF); the names are those of the Climate Data Store and ARCO",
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
        "NCEP's inventories, as wgrib2 and netCDF-Java name the fields",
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
        "MERRA-2",
        "Bosilovich et al. (2016), MERRA-2: File Specification, GMAO Office Note 9",
        {
            "U10M": Meaning("wind_u", "m s-1", 10),
            "V10M": Meaning("wind_v", "m s-1", 10),
            "T2M": Meaning("air_temperature", "K", 2),
            "QV2M": Meaning("specific_humidity", "kg kg-1", 2),
            "T2MDEW": Meaning("dew_point", "K", 2),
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
        "Tsujino et al. (2018), section 2: the air is at 10 m",
        {
            "tas": Meaning("air_temperature", "K", 10),
            "huss": Meaning("specific_humidity", "kg kg-1", 10),
        },
        text="JRA55-do",
    ),
    Maker(
        "CMIP",
        "The CMIP6 data request. It gives tas and huss a height coordinate, so none is assumed.",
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
        "ROMS's varinfo.yaml",
        {
            "Uwind": Meaning("wind_u", "m s-1"),
            "Vwind": Meaning("wind_v", "m s-1"),
            "Tair": Meaning("air_temperature", "degC"),
            "Pair": Meaning("pressure", "mbar"),
            "Qair": Meaning("relative_humidity", "%"),
            "rain": Meaning("precipitation", "kg m-2 s-1"),
            "lwrad_down": Meaning("longwave_down", "W m-2"),
            "swrad": Meaning("shortwave_net", "W m-2"),
            "mask_rho": Meaning("mask", "1"),
        },
        text=r"\bROMS\b",
        names=(
            "Uwind Vwind Tair", "Uwind Vwind wind_time", "Pair Qair", "Pair pair_time",
            "Qair qair_time", "lwrad_down", "swrad srf_time",
        ),
    ),
    Maker(
        "NEMO",
        "NEMO's reference namelists, and those of its STATION_ASF test case",
        _each(
            wind_u="u_air|sowinu10", wind_v="v_air|sowinv10", wind_speed="wndspd",
            air_temperature="t_air|sotemair", specific_humidity="q_air|sohumspe",
            relative_humidity="rh_air", pressure="somslpre", shortwave_down="rad_?sw|sosudosw",
            longwave_down="rad_?lw|sosudolw", precipitation="sowaprec", sst="sosstsst",
            salinity="sosaline",
        ),
        names=("time_counter", "nav_lon nav_lat", "u_air v_air"),
    ),
    Maker(
        "IMOS",
        "IMOS Ships of Opportunity: the air-sea flux files of the Bureau of Meteorology",
        _each(
            wind_speed="WSPD", air_temperature="AIRT", relative_humidity="RELH", sst="TEMP",
            pressure="ATMP", wind_height="WIND_H", temperature_height="AIRT_H",
            humidity_height="RELH_H", sst_depth="TEMP_H",
        ),
        names=("WSPD WIND_H", "AIRT AIRT_H"),
    ),
    Maker(
        "OceanSITES",
        "OceanSITES Data Format Reference Manual; the Copernicus Marine in situ parameter list",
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
        "The SAMOS netCDF code manual (COAPS, Florida State University)",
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
        "The data products of the Ocean Observatories Initiative's METBK package",
        _each(
            wind_u="met_windavg_mag_corr_east|eastward_wind_velocity",
            wind_v="met_windavg_mag_corr_north|northward_wind_velocity",
            shortwave_down="shortwave_irradiance", longwave_down="longwave_irradiance",
            salinity="met_salsurf", precipitation="met_rainrte",
        ) | {"precipitation": NONE},  # The level in the gauge
        names=(
            "eastward_wind_velocity", "met_windavg_mag_corr_east", "shortwave_irradiance",
        ),
    ),
    Maker(
        "TAO",
        "The notes on the data delivery page of the Global Tropical Moored Buoy Array (NOAA PMEL)",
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
        "NDBC's Measurement Descriptions and Units. Files before 2007 state no units.",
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
        "Campbell Scientific's LoggerNet manual (TOA5), and the names that Short Cut gives",
        {
            "WS_ms(?:_Avg|_S_WVT)?": Meaning("wind_speed", "m s-1"),
            "WindDir(?:_Avg|_D1_WVT)?": Meaning("wind_from_direction", "degree"),
            "AirTC(?:_Avg)?": Meaning("air_temperature", "degC"),
            "AirTF(?:_Avg)?": Meaning("air_temperature", "degF"),
            "SlrW(?:_Avg)?": Meaning("shortwave_down", "W m-2"),
            "BP(?:_(?:mbar|hPa|kPa|mmHg|inHg))?(?:_Avg)?": Meaning("pressure"),
        },
        text=r'\A"?TOA5\b',
        missing=(-7999, 7999, -6999),
    ),
    Maker(
        "GLEON",
        "The input files of Lake Analyzer and LakeMetabolizer (Read et al. 2011)",
        {
            r"wnd(?:_(\d+\.?\d*))?": Meaning("wind_speed", "m s-1"),
            r"wtr_(\d+\.?\d*)": Meaning("sst", "degC"),
            r"airt(?:_(\d+\.?\d*))?": Meaning("air_temperature", "degC"),
            r"rh(?:_(\d+\.?\d*))?": Meaning("relative_humidity", "%"),
        },
        names=(r"datetime wnd(_[\d.]+)?", r"datetime wtr_[\d.]+", r"datetime (airt|rh)_[\d.]+"),
    ),
    Maker(
        "JMA",
        "The Japan Meteorological Agency's notes on its downloads of past weather",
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
    "total_precipitation": _WATER,
}  # fmt: skip
# The cosine and sine of the angle from east to a grid's x axis
GRID_ANGLES = {"WRF": ("COSALPHA", "SINALPHA")}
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
