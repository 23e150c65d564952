"""Write the procedures behind air_sea_fluxes and the other calls of bulkflux_si.

Each has a keyword for every input and output that its task's files name, so a new quantity needs no
edit here.
"""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from fortran_source import statements
from fortran_writing import statement

HEAD = """\
! The specifics of si_calls.F90 for one REAL_KIND and MASK_TYPE. `make generate` writes this.
! Pass the arguments after `message` by keyword. An input is one number or has the shape of the
! second argument; an output has that shape. The set-up may declare K and Pa for degC and hPa.
"""
MACROS = ("REAL_KIND", "MASK_TYPE", "HAS_MASK", "FLUXES", "FORCING", "HUMIDITY", "RADIATION")
WIDTH = 94  # Of a procedure's statements
AIR = ("air_input", "humidity_input", "radiation_input")
SURFACE = ("task_fluxes", "height_input", "wind_input", *AIR)


class Call(NamedTuple):
    macro: str
    task: str
    leading: str  # The input that sets the kind and the shape
    input_files: tuple[str, ...]
    output_files: tuple[str, ...]
    left_out: tuple[str, ...] = ()
    # One more argument: its name, its declaration, and what the body does with it
    further: tuple[str, str, str] | None = None


CALLS = (
    Call(
        "FLUXES",
        "task_fluxes",
        "sst",
        (*SURFACE, "task_warm_layer"),
        ("task_fluxes", "host_outputs", "net_heat", "task_warm_layer"),
        further=(
            "warm_layer_state",
            "real(REAL_KIND), intent(inout), optional, target :: warm_layer_state(..)  !! [mixed]",
            "if (present(warm_layer_state)) call set_argument(this, as_state, 0, warm_layer_state)",
        ),
    ),
    Call(
        "FORCING",
        "task_ocean_forcing",
        "sst",
        (*SURFACE, "task_ocean_forcing"),
        ("task_ocean_forcing", "net_heat"),
        left_out=("reference_height", "reference_wind_height"),
        further=(
            "freshwater_sums",
            "integer(int64), intent(out), optional :: freshwater_sums(freshwater_sum_size)",
            "",
        ),
    ),
    Call(
        "HUMIDITY",
        "task_humidity",
        "air_temperature",
        ("task_humidity", "humidity_input"),
        ("task_humidity",),
    ),
    Call(
        "RADIATION",
        "task_radiation",
        "latitude",
        ("task_radiation", *AIR),
        ("task_radiation",),
        left_out=("albedo", "shortwave_net", "longwave_down", "longwave_net", "sst_observed"),
    ),
)


def si_calls(fortran: Path, units: Mapping[str, str]) -> str:
    """`units` has the SI unit of each quantity, in the order of the table."""
    procedures = "\n\n".join("\n".join(procedure(call, fortran, units)) for call in CALLS)
    return HEAD + procedures + "\n" + "".join(f"#undef {macro}\n" for macro in MACROS)


def named_in(fortran: Path, files: tuple[str, ...], prefix: str) -> set[str]:
    source = "".join(statements(fortran / "engine" / f"{name}.F90") for name in files)
    return set(re.findall(rf"\b{prefix}_(\w+)", source))


def procedure(call: Call, fortran: Path, units: Mapping[str, str]) -> list[str]:
    read = named_in(fortran, call.input_files, "in") - {"mask", call.leading, *call.left_out}
    written = named_in(fortran, call.output_files, "out") - {"flag"}
    # Each argument's quantity. An input that is also an output is given_NAME.
    inputs = {"given_" * (name in written) + name: name for name in units if name in read}
    outputs = {name: name for name in units if name in written}
    name, declaration, use = call.further or ("", "", "")
    positional = ["config", call.leading, "status", "message", "mask", "flag"]
    arguments = [*positional, *inputs, *outputs, *filter(None, [name])]
    body = [
        "type(air_sea_config), intent(in) :: config",
        f"real(REAL_KIND), intent(in), target :: {call.leading}(..)  !! [{units[call.leading]}]",
        "integer, intent(out) :: status",
        "character(len=*), intent(out), optional :: message",
        "MASK_TYPE, intent(in), target :: mask(..)  !! False or 0 over land [1]",
        "integer, intent(inout), optional, target :: flag(..)",
        *declarations("in", inputs, units),
        *declarations("inout", outputs, units),
        *filter(None, [declaration]),
        "type(call_t) :: this",
        "",
        f"call start_configured_call(this, config, entry_si, {call.task})",
        f"call set_argument(this, as_leading, in_{call.leading}, {call.leading})",
        "if (HAS_MASK) call set_argument(this, as_input, in_mask, mask)",
        *settings("input", "in", inputs),
        *settings("output", "out", {"flag": "flag", **outputs}),
        *filter(None, [use]),
        f"call run_call(this, status, message{f', {name}' if name and not use else ''})",
    ]
    return [
        statement(f"recursive subroutine {call.macro}(", arguments, ")"),
        *(f"      {line}".rstrip() for line in body),
        f"   end subroutine {call.macro}",
    ]


def declarations(intent: str, arguments: Mapping[str, str], units: Mapping[str, str]) -> list[str]:
    last = [*arguments][-1]
    return [
        f"real(REAL_KIND), dimension(..), intent({intent}), optional, target :: &",
        *(f"   {a}{'' if a == last else ', &'}  !! [{units[q]}]" for a, q in arguments.items()),
    ]


def settings(role: str, prefix: str, arguments: Mapping[str, str]) -> list[str]:
    lines = []
    for argument, quantity in arguments.items():
        test = f"if (present({argument}))"
        action = f"call set_argument(this, as_{role}, {prefix}_{quantity},"
        if len(f"{test} {action} {argument})") <= WIDTH:
            lines.append(f"{test} {action} {argument})")
        else:
            lines += [f"{test} &", f"   {action} &", f"      {argument})"]
    return lines
