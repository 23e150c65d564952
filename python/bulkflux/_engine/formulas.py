"""The formulas of radiation that a call uses, in words."""

from collections.abc import Collection, Mapping

_ALBEDOS = {
    "large_yeager": "Large and Yeager (2009)",
    "payne": "Payne (1972)",
    "briegleb": "Briegleb et al. (1986)",
    "taylor": "Taylor et al. (1996)",
}
_LONGWAVES = {
    "clark": "Clark et al. (1974)",
    "hastenrath": "Hastenrath and Lamb (1978)",
    "berliand": "Berliand and Berliand (1952)",
    "bignami": "Bignami et al. (1995)",
    "josey1": "Josey et al. (2003), first form",
    "josey2": "Josey et al. (2003), second form",
}
_NEED_LONGWAVE = {"longwave_flux", "net_heat_flux", "temperature_tendency"}


def radiation_formulas(
    options: Mapping[str, object], used: Collection[str], outputs: Collection[str]
) -> list[str]:
    formulas = []
    if "daily_mean_shortwave" in used:
        formulas.append("sunlight from its daily mean by Bernie et al. (2007)")
    elif {"cloud_fraction", "day_of_year"} <= {*used} and not _any(used, "shortwave"):
        formulas.append("sunlight from cloud by Rosati and Miyakoda (1988) and Reed (1977)")
    if "albedo_formula" in options and "shortwave_net" not in used and "latitude" in used:
        formulas.append(f"albedo by {_ALBEDOS[str(options['albedo_formula'])]}")
    wanted = options.get("cool_skin") or options.get("warm_layer") or _NEED_LONGWAVE & {*outputs}
    if wanted and "cloud_fraction" in used and not _any(used, "longwave"):
        formula = _LONGWAVES[str(options.get("longwave_formula", "clark"))]
        formulas.append(f"longwave from cloud by {formula}")
    return formulas


def _any(used: Collection[str], band: str) -> bool:
    return f"{band}_down" in used or f"{band}_net" in used
