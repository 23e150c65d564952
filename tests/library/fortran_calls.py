"""Make the same call in Python and in a generated Fortran program."""

from typing import NamedTuple

import bulkflux
import numpy as np
from bulkflux._engine import kernel
from support import ocean_points, shell

CGS = ("bulk", "mkflux")
FORCING = ("mkflux", "air_sea_forcing")
HUMIDITIES = ("specific_humidity", "relative_humidity", "dew_point", "vapor_pressure")
SOME_OUTPUTS = [
    "stress_u", "stress_v", "sensible_heat_flux", "latent_heat_flux", "friction_velocity",
    "latent_heat_flux_derivative", "reference_temperature", "neutral_wind", "roughness_length",
    "wind_level_heat_coefficient",
]  # fmt: skip


class Call(NamedTuple):
    entry: str
    scheme: object  # A name, or the keywords of a similarity.Scheme
    inputs: dict  # Arrays of one length
    outputs: list
    options: dict = {}  # noqa: RUF012


def in_python(call):
    """Return the outputs and then the flag, with zeros where Python has NaN."""
    scheme = call.scheme
    scheme = scheme if isinstance(scheme, str) else bulkflux.similarity.Scheme(**scheme)
    keywords = {"scheme": scheme, "outputs": [*call.outputs, "flag"], "on_invalid": "ignore"}
    keywords |= call.options | {"units": "cgs" if call.entry in CGS else "si"}
    function = bulkflux.ocean_forcing if call.entry in FORCING else bulkflux.fluxes
    return np.nan_to_num(np.array(list(function(**call.inputs, **keywords).values()), float))


def keyword(call, name):
    clashes = {"air_sea_humidity": HUMIDITIES, "air_sea_radiation": ("shortwave_down",)}
    clashes |= dict.fromkeys(FORCING, ("stress_u", "stress_v"))
    return "given_" * (name in clashes.get(call.entry, ())) + name


def option_words(call):
    words = [
        f"{name}=.{value}."
        if isinstance(value, bool)
        else f"{name}={name.removesuffix('_formula')}_{value}"
        for name, value in call.options.items()
    ]
    if not isinstance(call.scheme, str):
        parts = (
            f"{name}={name}_{value}" if isinstance(value, str) else f"{name}={value}_8"
            for name, value in call.scheme.items()
        )
        words.append(f"parts=similarity_parts({', '.join(parts)})")
    return words


def statements(call):
    """Return the call's Fortran, on inputs in x(:, 1, k) and outputs in y(:, 1, k)."""
    scheme = call.scheme if isinstance(call.scheme, str) else "similarity"
    words = ["status=status", "message=message", "flag=flag"]
    words += [f"{keyword(call, name)}=x(:, :, {k})" for k, name in enumerate(call.inputs, 1)]
    words += [f"{name}=y(:, :, {k})" for k, name in enumerate(call.outputs, 1)]
    if "sst_depth" in call.inputs:
        words.append("warm_layer_state=state")
    if call.entry in CGS:
        calls = {call.entry: [f"scheme_{scheme}", "n", "1", *words, *option_words(call)]}
    else:
        set_up = ["config", f'"{scheme}"', "status", *option_words(call)]
        calls = {"air_sea_setup": set_up, call.entry: ["config", *words]}
    return "".join(f"call {name}(" + ", &\n".join(words) + ")\n" for name, words in calls.items())


def in_fortran(calls, library, folder, compiler="gfortran", link_flags=""):
    """Return for each call its outputs and then its flag. `library` has bulkflux.o."""
    points = len(next(iter(calls[0].inputs.values())))
    lines = [
        "program calls\nuse bulkflux\nuse bulkflux_si\nimplicit none",
        f"integer, parameter :: n = {points}",
        "real(8), save :: x(n, 1, 60), y(n, 1, 60), state(n, 1, warm_layer_size) = 0",
        "integer, save :: flag(n, 1), status\ncharacter(len=300) :: message",
        "type(air_sea_config) :: config",
        'open (11, file="in.bin", access="stream")\nopen (12, file="out.bin", access="stream")',
    ]
    for call in calls:
        lines += [
            f"read (11) x(:, :, :{len(call.inputs)})",
            statements(call),
            "if (status /= status_ok .and. status /= status_no_result) error stop message",
            f"write (12) y(:, :, :{len(call.outputs)}), real(flag, 8)",
        ]
    (folder / "calls.f90").write_text("\n".join([*lines, "end program\n"]))
    np.array([values for call in calls for values in call.inputs.values()]).tofile(
        folder / "in.bin"
    )
    shell(f"{compiler} -c -I '{library}' calls.f90", folder)
    shell(f"{compiler} {link_flags} calls.o '{library}/bulkflux.o' -o calls && ./calls", folder)
    rows = np.fromfile(folder / "out.bin").reshape(-1, points)
    return np.split(rows, np.cumsum([len(call.outputs) + 1 for call in calls])[:-1])


def every_scheme():
    """Yield calls on all sorts of weather, with land and bad values."""
    rng = np.random.default_rng(5)
    uniform = lambda low, high: rng.uniform(low, high, 4000)  # noqa: E731
    for scheme in kernel.SCHEMES:
        inputs = ocean_points(4000, seed=5, heights=True, scheme=scheme)
        inputs["wind_from_direction"] = uniform(0, 360)
        inputs["mask"] = 1.0 * (uniform(0, 1) > 0.2)
        for k, bad in enumerate([np.nan, -np.nan, np.inf, -np.inf, 1e300, 500] * 5):
            inputs[[*inputs][k % 5]][130 * k] = bad
        options = {"cool_skin": scheme.startswith(("coare", "ecmwf"))}
        radiation = {"shortwave_down": uniform(-20, 900), "longwave_down": uniform(250, 450)}
        skin = radiation if options["cool_skin"] else {}
        yield Call("air_sea_fluxes", scheme, inputs | skin, SOME_OUTPUTS, options)
        ocean = radiation | {"precipitation": uniform(0, 1e-4), "cell_area": uniform(1e8, 1e9)}
        outputs = ["temperature_tendency", "freshwater_flux"]
        yield Call("air_sea_forcing", scheme, inputs | ocean, outputs, {"balance_freshwater": True})


def assert_as_in_python(calls, *build):
    for call, actual in zip(calls, in_fortran(calls, *build), strict=True):
        expected = in_python(call)
        assert np.array_equal(actual[-1].astype(int) & 3, expected[-1].astype(int) & 3)
        # At every 50th point the wind is just at some edge, where the last bit decides the rest.
        actual, expected = (np.delete(rows, np.s_[::50], axis=1) for rows in (actual, expected))
        assert np.array_equal(actual[-1], expected[-1]), call.scheme
        size = np.abs(expected[:-1]) + np.median(np.abs(expected[:-1]), axis=1, keepdims=True)
        assert (np.abs(actual - expected)[:-1] / size).max() < 1e-8, call.scheme
