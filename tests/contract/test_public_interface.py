"""Everything public is a promise. public_interface.txt may grow; nothing in it may change.

After adding to the interface, run this file and save what it prints as that list.
"""

import inspect
import re

import bulkflux
from bulkflux._api.fluxes import flux_request
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.warm_layer import _STATE, warm_layer_request
from bulkflux._cli import cli
from bulkflux._engine import kernel
from bulkflux._engine.plan import accepted_inputs, option_vector
from support import ROOT


def python_lines():
    for module in (bulkflux, bulkflux.humidity, bulkflux.similarity):
        for name in sorted(module.__all__):
            member, shown = getattr(module, name), ""
            if inspect.isfunction(member) or name == "Scheme":
                bare = [
                    p.replace(annotation=p.empty)
                    for p in inspect.signature(member).parameters.values()
                ]
                shown = str(inspect.Signature(bare))
            yield f"python {module.__name__}.{name}{shown}"
    yield from (f"python Flag.{bit.name} = {bit.value}" for bit in bulkflux.Flag)
    yield from (f"python scheme {name}" for name in kernel.SCHEMES)
    yield from (f"python warm_layer state {name}" for name in _STATE)
    layer = warm_layer_request("coare3p6", True, "si", None)
    for request in (flux_request("coare3p6"), forcing_request(scheme="coare3p6"), layer):
        inputs = [name for name in accepted_inputs(request) if name != "time_of_day"]
        yield f"python {request.task.function} inputs: {' '.join(inputs)}"
        outputs = kernel.needs(option_vector(request), [])
        yield f"python {request.task.function} outputs: {' '.join(outputs)}"


def fortran_lines():
    def statements(path):
        return re.sub(r"&\s*\n\s*", "", re.sub(r"!.*", "", path.read_text()))

    source = "\n".join(
        statements(path) for path in (ROOT / "fortran").rglob("*.F90") if "jra55" not in path.name
    )
    for name in sorted(
        ", ".join(re.findall("only: (.*)", statements(ROOT / "fortran/api/bulkflux.F90"))).split(
            ", "
        )
    ):
        routine = re.search(rf"(?:subroutine|function) {name}(\([^)]*\))", source)
        constant = re.search(rf"parameter, public ::.*\b{name}( = [\w*]+)", source)
        yield f"fortran {name}{(routine or constant or [0, ''])[1]}"


def c_lines():
    header = re.sub(
        r"/\*.*?\*/", "", (ROOT / "fortran/api/bulkflux.h").read_text(), flags=re.DOTALL
    )
    for declaration in re.findall(
        r"^(?:enum|typedef|int|double)\b(?:[^{;]*\{.*?\})?[^;]*;", header, re.M | re.S
    ):
        yield f"c {' '.join(declaration.split())}"


def command_lines():
    for name, command in sorted(cli.commands.items()):
        yield f"command {name}"
        yield from (f"command {name} {' '.join(parameter.opts)}" for parameter in command.params)


def interface():
    return [*python_lines(), *fortran_lines(), *c_lines(), *command_lines()]


def test_the_interface_is_as_listed():
    assert interface() == (ROOT / "tests/contract/public_interface.txt").read_text().splitlines()


def test_c_and_fortran_number_their_constants_alike():
    fortran = dict(re.findall(r"fortran (\w+) = (\d+)", "\n".join(fortran_lines())))
    shared = 0
    for members in re.findall(r"enum \{ (.*?) \}", "\n".join(c_lines())):
        value = -1
        for name, given in re.findall(r"BULKFLUX_(\w+)(?: = (\d+))?", members):
            value = int(given) if given else value + 1
            shared += name.lower() in fortran
            assert int(fortran.get(name.lower(), value)) == value, name
    assert shared > 40


if __name__ == "__main__":
    print("\n".join(interface()))
