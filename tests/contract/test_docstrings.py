import doctest
import importlib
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
