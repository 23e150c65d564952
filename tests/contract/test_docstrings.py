import doctest
import importlib
import inspect
import pkgutil

import bulkflux


def test_every_example_in_a_docstring_runs():
    attempted = 0
    for info in pkgutil.walk_packages(bulkflux.__path__, "bulkflux."):
        module = importlib.import_module(info.name)
        members = {
            name: member
            for name, member in vars(module).items()
            if getattr(member, "__module__", "") in (info.name, "bulkflux")
        }
        for name, member in members.items():
            for test in doctest.DocTestFinder().find(member, name, module=False, globs={}):
                result = doctest.DocTestRunner().run(test)
                assert not result.failed, name
                attempted += result.attempted
    assert attempted > 15


def test_every_public_function_has_an_example():
    members = [getattr(bulkflux, name) for name in [*bulkflux.__all__, "jax"]]
    for module in [member for member in members if inspect.ismodule(member)]:
        members += [getattr(module, name) for name in module.__all__]
    functions = [member for member in members if callable(member) and not inspect.isclass(member)]
    assert len(functions) > 40
    assert [f.__name__ for f in functions if ">>>" not in (f.__doc__ or "")] == []
