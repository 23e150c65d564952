"""What bulkflux is measured against. Each function returns a call to be timed."""

import ctypes
import json
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import bulkflux
import numpy as np
import pycoare
from AirSeaFluxCode import AirSeaFluxCode
from points import NAMES, Points

Call = Callable[[], object]
HERE = Path(__file__).resolve().parent
AIR_SEA_FLUX_CODE = {
    "ncar": "NCAR", "ecmwf": "ecmwf", "smith1980": "S80", "smith1988": "S88",
    "yelland_taylor": "YT96", "large_pond1982": "LP82", "zeng": "UA", "coare3p0": "C30",
}  # fmt: skip
PYCOARE = {"coare3p5": "coare_35", "coare3p6": "coare_36"}


def numpy_kondo(points: Points) -> Call:
    def kondo() -> tuple[object, ...]:
        u, ta, qa, ts, p = (points[name] for name in NAMES)
        v = np.clip(u, 0.3, 50)
        bands, bend = [v < 2.2, v < 5, v < 8, v < 25], (v - 8) ** 2
        cd = np.select(bands, [1.08 * v**-0.15, 0.771 + 0.0858 * v, 0.867 + 0.0667 * v,
                               1.2 + 0.025 * v], 0.073 * v)  # fmt: skip
        ch = np.select(bands, [1.185 * v**-0.157, 0.927 + 0.0546 * v, 1.15 + 0.01 * v,
                               1.17 + 0.0075 * v - 0.00045 * bend], 1.652 - 0.017 * v)  # fmt: skip
        ce = np.select(bands, [1.23 * v**-0.16, 0.969 + 0.0521 * v, 1.18 + 0.01 * v,
                               1.196 + 0.008 * v - 0.0004 * bend], 1.68 - 0.016 * v)  # fmt: skip
        s = (ts - ta) / v**2
        s = s * np.abs(s) / (np.abs(s) + 0.01)
        root = np.sqrt(np.maximum(s, 0))
        stable = np.where(s < -3.3, 0, 0.1 + 0.03 * s + 0.9 * np.exp(4.8 * np.minimum(s, 0)))
        factor = np.where(s < 0, stable, 1 + 0.63 * root)
        es = 0.98 * 6.1078 * 10 ** (7.5 * ts / (237.3 + ts))
        flow = 1.205e-3 * np.maximum(u, 0.3)
        evaporation = flow * ce * factor * (0.62197 * es / (p - 0.378 * es) - qa)
        stress = flow * cd * np.where(s < 0, stable, 1 + 0.47 * root) * u
        sensible = flow * 1004.67 * ch * factor * (ta - ts)
        return stress, sensible, -4186 * (594.9 - 0.5 * ts) * evaporation, evaporation

    np.testing.assert_allclose(kondo(), list(bulkflux.fluxes(points).values())[:4], 1e-9, 1e-9)
    return kondo


def pycoare_call(version: str, points: Points) -> Call:
    rh = np.atleast_1d(bulkflux.humidity.relative_humidity(**{n: points[n] for n in NAMES[1:3]}))
    return lambda: getattr(pycoare, version)(
        points["wind_speed"], t=points["air_temperature"], rh=rh.copy(), ts=points["sst"],
        p=points["pressure"], rs=points["shortwave_down"], rl=points["longwave_down"], jcool=1,
    )  # fmt: skip


def air_sea_flux_code(method: str, points: Points) -> Call:
    air, sea = (points[name] + 273.15 for name in ("air_temperature", "sst"))
    skin = {"cskin": 1, "Rs": points["shortwave_down"], "Rl": points["longwave_down"]}
    return lambda: AirSeaFluxCode(
        points["wind_speed"], air, sea, "skin" if method == "ecmwf" else "bulk", meth=method,
        hum=["q", 1000 * points["specific_humidity"]], P=points["pressure"], hin=10,
        out_var=("tau", "sensible", "latent"), **(skin if method == "C30" else {}),
    )  # fmt: skip


def in_python(scheme: str, points: Points) -> dict[str, Call]:
    """Return a scheme's peers by name."""
    if scheme in PYCOARE:
        return {"pycoare": pycoare_call(PYCOARE[scheme], points)}
    if scheme in AIR_SEA_FLUX_CODE:
        return {"AirSeaFluxCode": air_sea_flux_code(AIR_SEA_FLUX_CODE[scheme], points)}
    return {"plain NumPy": numpy_kondo(points)} if scheme == "kondo" else {}


def in_fortran(listing: Path, scheme: str, points: Points) -> list[tuple[str, Call]]:
    """Return the builds of a scheme's peers. docs/performance.md has the format of the listing."""
    ours = bulkflux.fluxes(points, scheme=scheme, cool_skin="coare" in scheme)
    inputs = [points[name] for name in (*NAMES, "shortwave_down", "longwave_down")]
    calls: list[tuple[str, Call]] = []
    for peer in json.loads(listing.read_text()):
        if peer["scheme"] == scheme:
            outputs = [np.zeros_like(inputs[0]) for _ in range(3)]
            routine = getattr(ctypes.CDLL(peer["library"]), peer["routine"])
            call = partial(routine, len(inputs[0]), *(array.ctypes for array in inputs + outputs))
            call()
            for theirs, name in (outputs[0], "stress"), (outputs[2], "latent_heat_flux"):
                error = np.nanmedian(np.abs(theirs / ours[name] - 1))
                assert error < 0.15, f"{peer} does not compute this scheme's {name}: {error}"
            calls.append((peer["name"], call))
    return calls


def native_calls(points: Points, isa: str) -> dict[str, Call]:
    """Build the library and native.f90 in the working folder."""
    here, march = Path.cwd(), "" if isa == "baseline" else f"-march={isa}"
    script = f"""set -e
        meson setup library '{HERE.parent}' -Dpython=false -Dinstruction_set={isa} \
            --prefix '{here}' --libdir lib
        meson install -C library
        gfortran -O3 {march} -fno-tree-loop-distribute-patterns -shared -fPIC -Iinclude/bulkflux \
            '{HERE}/native.f90' -Llib -lbulkflux -Wl,-rpath,'{here}/lib' -o native.so"""
    subprocess.run(script, shell=True, check=True, stdout=subprocess.DEVNULL)
    library, count = ctypes.CDLL(f"{here}/native.so"), len(points["sst"])
    inputs = points | {"wind_speed": 100 * points["wind_speed"]}
    outputs = [np.zeros(count) for _ in range(4)]
    arrays = [*(inputs[name] for name in NAMES), *outputs, np.zeros(count, "i4"), np.ones(count)]
    calls: dict[str, Call] = {
        name: partial(getattr(library, name), count, *(array.ctypes for array in arrays))
        for name in ("scalar_kondo", "library_kondo", "copy")
    }
    expected = list(bulkflux.fluxes(inputs, units="cgs").values())[:4]
    for name in ("scalar_kondo", "library_kondo"):
        calls[name]()
        np.testing.assert_allclose(outputs, expected, 1e-9, 1e-9)
    return calls


def call_cost() -> str:
    """Return the table that call_cost.f90 prints. `native_calls` must have built the library."""
    script = f"""gfortran -O2 -Iinclude/bulkflux '{HERE}/call_cost.f90' -Llib -lbulkflux \
        -Wl,-rpath,'{Path.cwd()}/lib' -o call_cost && ./call_cost"""
    return subprocess.check_output(script, shell=True, text=True).strip()
