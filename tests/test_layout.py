"""Imports run one way, between files and between folders, and the tests mirror the package."""

import ast
import re
import sys
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "ssfund"
MANUAL = (ROOT / "docs/development.md").read_text("utf-8")
# The manual's table of folders has the order: each imports only from those below it.
FOLDERS = re.findall(r"(?m)^\| `(\w+)/` \|", MANUAL.split("## Layout")[1].split("\n## ")[0])


def imports_of(file):
    """The package's files that a file imports, inside functions and for types too."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("ssfund") for alias in node.names), file
        elif isinstance(node, ast.ImportFrom):
            start = file.parents[node.level - 1] if node.level else ROOT
            source = start.joinpath(*(node.module or "").split("."))
            for alias in node.names if source.is_relative_to(PACKAGE) else ():
                options = (source / f"{alias.name}.py", source.with_suffix(".py"))
                yield next((path for path in options if path.exists()), source / "__init__.py")


IMPORTS = {file: set(imports_of(file)) for file in PACKAGE.rglob("*.py")}


def test_no_file_imports_one_that_imports_it():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(IMPORTS) > 200


def test_no_folder_imports_one_that_imports_it():
    folders = {}
    for file, imported in IMPORTS.items():
        if file.parent != PACKAGE:  # the public names are imported from every folder
            folders.setdefault(file.parent, set()).update(path.parent for path in imported)
    graph = {folder: others - {folder} for folder, others in folders.items()}
    assert len(list(TopologicalSorter(graph).static_order())) > len(FOLDERS)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_imports_only_from_those_below_it(folder):
    allowed = {*FOLDERS[FOLDERS.index(folder) :], "_version.py"}
    for file in (PACKAGE / folder).rglob("*.py"):
        assert {path.relative_to(PACKAGE).parts[0] for path in IMPORTS[file]} <= allowed, file


def test_the_manual_has_every_folder_and_no_module_lies_loose():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(FOLDERS)
    assert all(path.name.startswith("_") for path in PACKAGE.glob("*.py"))


def test_the_tests_mirror_the_package():
    def folders(root):
        return {path.parent.relative_to(root) for path in root.rglob("__init__.py")}

    mirrored = folders(ROOT / "tests") - {Path("helpers")}
    assert {Path(name) for name in FOLDERS} <= mirrored <= folders(PACKAGE)


def test_the_manual_names_only_files_that_exist():
    for name in re.findall(r"`([\w/.]+(?:\.py|\.html|/))`", MANUAL):
        folders = (ROOT / folder for folder in ("ssfund", "tests", "benchmarks"))
        assert (ROOT / name).exists() or any(any(f.rglob(name.rstrip("/"))) for f in folders), name


def test_the_first_page_of_the_engines_has_them_all():
    page = (PACKAGE / "engines/__init__.py").read_text("utf-8")
    engines = {path.stem for path in PACKAGE.glob("engines/[a-z]*.py")}
    assert set(re.findall(r"(?m)^ {4}(\w+)\.py ", page)) == engines


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["explore"]]
    declared = {re.match(r"\w+", line)[0].lower().removeprefix("py") for line in wanted}
    imported = set()
    for node in (node for file in IMPORTS for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    libraries = imported - sys.stdlib_module_names - {"ssfund"}
    assert {name.removeprefix("py") for name in libraries} == declared


def test_tests_share_code_only_through_the_helpers():
    for file in (ROOT / "tests").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), file
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for name in (start + alias.name for alias in node.names):
                    assert not re.search(r"^tests\.(?!helpers\b)|(^|\.)test_", name), file
