#!/usr/bin/env python3
"""Joins the modules of add_on/ into one file, which Blender can install alone.

join.py [FILE]: without one, it rewrites io_import_brisance.py beside it.

The modules then share one namespace. So each has a docstring of one line, and takes names from the others with
`from .module import name` at its top, and no two define the same name.
"""

import ast
import graphlib
import sys
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENTRY = "__init__"
NOTICE = "# Written by resources/blender/join.py from the package beside it. Edit that, and run it again."


class Module:
    def __init__(self, file: Path) -> None:
        text = file.read_text(encoding="utf-8")
        tree = ast.parse(text, str(file))
        self.title = ast.get_docstring(tree)
        self.imports = [node for node in tree.body if isinstance(node, (ast.Import, ast.ImportFrom))]
        self.needs = [str(node.module) for node in self.imports if isinstance(node, ast.ImportFrom) and node.level]
        self.code = "\n".join(text.splitlines()[(self.imports or tree.body[:1])[-1].end_lineno:]).rstrip()
        self.names = [name for node in tree.body for name in names_defined_by(node)]


def names_defined_by(node: ast.stmt) -> list[str]:
    if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
        return [node.name]
    return [part.id for part in ast.walk(node) if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)]


def outside_imports(modules: list[Module]) -> list[str]:
    whole: set[str] = set()
    parts: dict[str, set[str]] = {}
    for node in (node for module in modules for node in module.imports):
        if isinstance(node, ast.Import):
            whole.add(ast.unparse(node))
        elif not node.level:
            parts.setdefault(str(node.module), set()).update(map(ast.unparse, node.names))
    return sorted(whole) + [f"from {source} import {', '.join(sorted(parts[source]))}" for source in sorted(parts)]


def joined(package: Path) -> str:
    by_name = {file.stem: Module(file) for file in sorted(package.glob("*.py"))}
    order = graphlib.TopologicalSorter({name: module.needs for name, module in by_name.items()}).static_order()
    modules = [by_name[name] for name in order]
    if twice := [name for name, count in Counter(name for module in modules for name in module.names).items() if count > 1]:
        raise SystemExit(f"{package} defines {', '.join(twice)} twice. Its modules become one file, so rename one of each.")
    head = "\n".join([f'"""{by_name[ENTRY].title}"""', "", NOTICE, "", *outside_imports(modules)])
    return "\n\n\n".join([head, *(f"# ---- {module.title}\n{module.code}" for module in modules if module.code)]) + "\n"


if __name__ == "__main__":
    Path(sys.argv[1] if sys.argv[1:] else HERE / "io_import_brisance.py").write_text(joined(HERE / "add_on"), encoding="utf-8")
