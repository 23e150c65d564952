"""The public interface, one fact a line. Run as a script, it prints what no release has yet."""

import inspect
import re
from pathlib import Path

import bulkflux
import bulkflux.jax
from bulkflux._api.fluxes import flux_request
from bulkflux._api.ocean_forcing import forcing_request
from bulkflux._api.warm_layer import STATE, warm_layer_request
from bulkflux._cli import cli
from bulkflux._engine import kernel
from bulkflux._engine.plan import accepted_inputs, offered_outputs

HERE = Path(__file__).parent
FORTRAN = HERE.parents[1] / "fortran"


def python_lines():
    for module in (
        bulkflux,
        bulkflux.humidity,
        bulkflux.plot,
        bulkflux.radiation,
        bulkflux.similarity,
        bulkflux.jax,
    ):
        for name in sorted(module.__all__):
            member, full_name = getattr(module, name), f"python {module.__name__}.{name}"
            yield full_name
            if inspect.isfunction(member) or name == "Scheme":
                yield from signature_lines(full_name, member)
    for error in (bulkflux.InputError, bulkflux.InputWarning):
        yield f"python {error.__name__} is a {error.__base__.__name__}"
    members = vars(bulkflux.Fluxes).items()
    yield from (f"python Fluxes.{name}" for name, m in members if isinstance(m, property))
    yield from (f"python Flag.{bit.name} = {bit.value}" for bit in bulkflux.Flag)
    yield from (f"python scheme {name}" for name in kernel.SCHEMES)
    yield from (f"python warm_layer state {name}" for name in STATE)
    layer = warm_layer_request("coare3p6", True, "si", None)
    for request in (flux_request("coare3p6"), forcing_request(), layer):
        function = f"python {request.task.function}"
        variants = [request._replace(scheme=scheme) for scheme in kernel.SCHEMES]
        inputs = {name for variant in variants for name in accepted_inputs(variant)}
        outputs = {name for variant in variants for name in offered_outputs(variant)}
        yield from (f"{function} input {name}" for name in sorted(inputs - {"time_of_day"}))
        yield from (f"{function} output {name}" for name in sorted(outputs))


def signature_lines(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = []
    for position, p in enumerate(parameters, start=1):
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{name} argument {position} is {p.name}"
        if p.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{name} keyword {p.name}"
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            yield f"{name} takes {p.kind.description}"
        elif p.default is p.empty:
            required.append(p.name)
        else:
            yield f"{name} default {p.name}={p.default!r}"
    yield f"{name} requires ({', '.join(required)})"


def statements(path):
    return re.sub(r"&\s*\n\s*", "", re.sub(r"!.*", "", path.read_text()))


def split(text):
    """Split at the commas that are outside brackets."""
    items, depth = [""], 0
    for character in text.replace(" ", ""):
        depth += (character in "([") - (character in ")]")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return items


def declarations(text):
    """Map each name to its type and attributes, wherever on the line its shape is written."""
    found = {}
    for left, right in re.findall(
        r"^ *((?:real|integer|logical|char|class|MASK|type\().*?)::(.*)", text, re.M
    ):
        for entity in split(right):
            name, shape, value = re.fullmatch(r"(\w+)(\([^=]*\))?(?:=(.*))?", entity).groups()
            kind, *attributes = [a for a in split(left) if a not in ("target", "public")]
            attributes += [f"dimension{shape}"] if shape else []
            found.setdefault(name, (", ".join([kind, *sorted(attributes)]), value))
    return found


def procedure_lines(name, source, label):
    head = rf"^([^\n]*?)(subroutine|function) {name}\(([^)]*)\)(?: *result\((\w+)\))?"
    prefix, form, arguments, result, body = re.search(
        rf"{head}(.*?)end \2 {name}\b", source, re.M | re.S
    ).groups()
    declared = declarations(body)
    for position, argument in enumerate(split(arguments), start=1):
        yield f"fortran {label} argument {position} is {argument}: {declared[argument][0]}"
    required = [a for a in split(arguments) if "optional" not in declared[a][0]]
    yield f"fortran {label} requires ({', '.join(required)})"
    if "pure" in prefix:
        yield f"fortran {label} is pure"
    if form == "function":
        kind = declared[result][0] if result else re.sub("pure|recursive| ", "", prefix)
        yield f"fortran {label} returns {kind}"


def fortran_lines(folder=FORTRAN):
    files = {path.name: statements(path) for path in sorted(folder.rglob("*.F90"))}
    yield from procedure_lines("bulk", files.pop("jra55do_bulk.F90"), "JRA55-do bulk")
    source = "\n".join(files.values())
    yield from module_lines(files["bulkflux.F90"], files, source)
    if "bulkflux_si.F90" in files:
        yield from si_lines(files["bulkflux_si.F90"], files, source, folder)


def si_lines(facade, files, source, folder):
    """The arguments of the calls go by keyword after the first four, so their places are free."""
    calls = ("air_sea_fluxes", "air_sea_forcing", "air_sea_humidity", "air_sea_radiation")
    renamed = re.sub(r"only: warm_layer_size => ", "only: ", facade)
    others = re.sub(r".*bulkflux_si_calls.*", "", renamed)
    lines = list(module_lines(others, files, source))
    template = statements(folder / "api" / "host" / "si_calls.inc")
    for call in calls:
        found = procedure_lines(call.removeprefix("air_sea_").upper(), template, call)
        lines += (re.sub(r"argument (?![1-4] )\d+ is", "keyword", line) for line in found)
    variants = re.findall(r"REAL_KIND (\w+)\n#define MASK_TYPE (.*)", files["si_calls.F90"])
    lines += (f"fortran calls take {kind} with a mask of {mask}" for kind, mask in variants)
    for line in lines:
        line = line.replace(" layer_size", " warm_layer_size")
        yield line.replace("fortran", "fortran bulkflux_si", 1)


def module_lines(facade, files, source):
    constants = declarations("\n".join(re.findall(r".*parameter, public ::.*", source)))
    names = [name for listed in re.findall("only: (.*)", facade) for name in split(listed)]
    if re.search(r"use bulkflux_registry *$", facade, re.M):
        names += re.findall(r"(scheme_\w+) = \d", files["registry.F90"])
    for name in sorted(names):
        yield f"fortran {name}"
        if name in constants:
            yield f"fortran {name}: {constants[name][0]} = {constants[name][1]}"
        elif members := re.search(rf"type,[^\n]*:: {name}\n(.*?)end type", source, re.S):
            public = {} if "private" in members[1] else declarations(members[1])
            for position, (member, (kind, value)) in enumerate(public.items(), start=1):
                yield f"fortran {name} member {position} is {member}: {kind} = {value}"
        else:
            yield from procedure_lines(name, source, name)


def c_lines(folder=FORTRAN):
    header = re.sub(r"/\*.*?\*/", "", next(folder.rglob("bulkflux.h")).read_text(), flags=re.S)
    for members in re.findall(r"^enum \{(.*?)\}", header, re.M | re.S):
        value = -1
        for name, given in re.findall(r"(BULKFLUX_\w+)(?: = (\d+))?", members):
            value = int(given) if given else value + 1
            yield f"c {name} = {value}"
    # A struct's size is part of the promise too, so each is one line.
    others = r"^(?:typedef|int|double)\b(?:[^{;]*\{.*?\})?[^;]*;"
    yield from (f"c {' '.join(found.split())}" for found in re.findall(others, header, re.M | re.S))


def command_lines():
    for name, command in sorted(cli.commands.items()):
        yield f"command {name}"
        for parameter in command.params:
            facts = parameter.to_info_dict()
            if facts["param_type_name"] == "argument":
                yield f"command {name} takes a path"
                yield from [f"command {name} takes paths"] * (parameter.nargs < 0)
                continue
            for flag in parameter.opts:
                yield f"command {name} {flag}{'' if facts['is_flag'] else ' VALUE'}"
            flag = f"command {name} {parameter.opts[-1]}"
            yield from (f"{flag} may be {word}" for word in facts["type"].get("choices", ()))
            if isinstance(facts["default"], str | float):
                yield f"{flag} is {facts['default']} by default"
            if parameter.multiple:
                yield f"{flag} may be repeated"
        required = [p.opts[-1] for p in command.params if p.required and p.opts[-1][0] == "-"]
        yield f"command {name} requires ({', '.join(required)})"


def today():
    return [*python_lines(), *fortran_lines(), *c_lines(), *command_lines()]


def released():
    return {line for path in HERE.glob("released/*.txt") for line in path.read_text().splitlines()}


def unreleased():
    known = released()
    return "".join(f"{line}\n" for line in today() if line not in known)


if __name__ == "__main__":
    print(unreleased(), end="")
