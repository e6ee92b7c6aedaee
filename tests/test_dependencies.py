"""A library that only arrives with another can leave with that one's next release."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.support.processes import REPOSITORY

PYPROJECT = tomllib.loads((REPOSITORY / "pyproject.toml").read_text())
PACKAGES = [REPOSITORY / path for path in PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]]


def name_of(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


DECLARED = set(map(name_of, PYPROJECT["project"]["dependencies"]))


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


def test_every_library_that_the_product_imports_is_declared():
    providers = packages_distributions()
    known = sys.stdlib_module_names | {package.name for package in PACKAGES}
    undeclared = {
        module: str(path.relative_to(REPOSITORY))
        for package in PACKAGES
        for path in package.rglob("*.py")
        for module in imports_of(path)
        if module not in known and DECLARED.isdisjoint(map(name_of, providers.get(module, ())))
    }
    assert undeclared == {}


def test_every_declared_library_is_locked_and_no_lock_names_a_host():
    locks = {path.stem: path.read_text() for path in (REPOSITORY / "requirements").glob("*.txt")}
    assert DECLARED - set(re.findall(r"(?m)^([\w-]+)==", locks["run"])) == set()
    assert [name for name, text in locks.items() if "://" in text] == []
