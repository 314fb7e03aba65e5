#!/usr/bin/python3
"""Rewrites tests/compatibility/released-names.txt from the headers of the releases in git.

It needs Debian's python3-clang-16. tests/compatibility/probes.py describes the list, and turns it into C++.
"""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from clang.cindex import AccessSpecifier, Cursor, CursorKind, Diagnostic, Index, TranslationUnit

ROOT = Path(__file__).resolve().parents[1]
RELEASES = ROOT / "tests/compatibility/releases.txt"
LIST = ROOT / "tests/compatibility/released-names.txt"
TARGETS = ("core", "render", "ui", "app")
PACKAGES = ("eigen3", "bullet-float64", "Qt6OpenGLWidgets")
FLAGS = ("-std=c++20", "-fPIC", "-DQT_NO_KEYWORDS")

# Clang 16's bindings have no name for it.
CONCEPT = CursorKind.CONCEPT_DECL = CursorKind(604)
CLASSES = (CursorKind.STRUCT_DECL, CursorKind.CLASS_DECL, CursorKind.UNION_DECL)
ALIASES = (CursorKind.TYPE_ALIAS_DECL, CursorKind.TYPEDEF_DECL)
FUNCTIONS = (CursorKind.FUNCTION_DECL, CursorKind.CXX_METHOD, CursorKind.CONSTRUCTOR, CursorKind.CONVERSION_FUNCTION)
TEMPLATES = (CursorKind.FUNCTION_TEMPLATE, CursorKind.CLASS_TEMPLATE, CursorKind.TYPE_ALIAS_TEMPLATE_DECL, CONCEPT)
HIDDEN = (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)
# The members of these class templates are listed, for these arguments. Other templates are only named.
CONTAINERS = {"Field3": ["float"], "LruCache": ["int", "Frame"], "Raster": ["Colour"], "Remembered": ["int", "Frame"]}
FROM_MOC = re.compile(r"qt_\w+|metaObject|staticMetaObject|tr")

# For each header, the entries under the heading of each of its lines.
Names = dict[str, dict[str, list[str]]]


def path_to(cursor: Cursor) -> str:
    """A class's or enum's name within its namespace."""
    parent = cursor.semantic_parent
    return f"{path_to(parent)}::{cursor.spelling}" if parent.kind in CLASSES else str(cursor.spelling)


def nested_names(scope: Cursor) -> dict[str, str]:
    """What the short names of types and constants within a class are called from outside it."""
    if scope.kind not in CLASSES:
        return {}
    names = nested_names(scope.semantic_parent)
    for child in scope.get_children():
        if child.kind == CursorKind.CXX_BASE_SPECIFIER and child.referenced.semantic_parent.spelling == "brisance":
            names |= nested_names(child.referenced)
        elif child.kind in (*CLASSES, *ALIASES, CursorKind.ENUM_DECL, CursorKind.VAR_DECL):
            names[child.spelling] = "HIDDEN" if child.access_specifier in HIDDEN else path_to(child)
        if child.kind == CursorKind.ENUM_DECL and not child.is_scoped_enum():
            names |= {value.spelling: f"{path_to(scope)}::{value.spelling}" for value in child.get_children()}
    if scope.semantic_parent.kind in CLASSES:
        names[scope.spelling] = path_to(scope)
    return names


def spelt(text: str, nested: dict[str, str]) -> str:
    text = re.sub(r"(?<![:\w])\w+", lambda word: nested.get(word[0], word[0]), text)
    return re.sub(r" (?=[*&(])|brisance::|^struct ", "", re.sub(r"\bN_[A-Z0-9]+\b", "HWY_NAMESPACE", text))


def function(cursor: Cursor, nested: dict[str, str]) -> str:
    source = Path(cursor.extent.end.file.name).read_bytes()
    arguments = [spelt(argument.type.spelling, nested) +
                 ("=" if b"=" in source[argument.extent.start.offset:argument.extent.end.offset] else "")
                 for argument in cursor.get_arguments()]
    has_body = cursor.is_default_method() or not source[cursor.extent.end.offset:].lstrip().startswith(b";")
    text: str = "inline " * has_body + "static " * cursor.is_static_method()
    if cursor.kind == CursorKind.CONSTRUCTOR:
        return f"{text}new({', '.join(arguments)})"
    text += f"{cursor.spelling}({', '.join(arguments)})" + " const" * cursor.is_const_method()
    text += " &&" * cursor.type.spelling.endswith("&&")
    result = spelt(cursor.result_type.spelling, nested)
    return text if re.search(r"^void$|\bauto\b", result) else f"{text} -> {result}"


def fields_of(scope: Cursor) -> Iterator[Cursor]:
    for child in scope.get_children():
        if child.kind == CursorKind.FIELD_DECL:
            yield child
        elif child.kind == CursorKind.UNION_DECL and child.is_anonymous():
            yield from fields_of(child)


def is_aggregate(scope: Cursor) -> bool:
    return not any(child.kind in (CursorKind.CONSTRUCTOR, CursorKind.UNION_DECL) or child.is_virtual_method() or
                   (child.kind == CursorKind.FIELD_DECL and child.access_specifier in HIDDEN) or
                   child.kind == CursorKind.CXX_BASE_SPECIFIER for child in scope.get_children())


def names_in(cursor: Cursor, heading: str, nested: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each public name that a declaration makes, after the heading of its line."""
    kind, name = cursor.kind, cursor.spelling
    if cursor.access_specifier in HIDDEN or FROM_MOC.fullmatch(name) or cursor.is_deleted_method():
        return
    if kind in CLASSES and cursor.is_definition() and not cursor.is_anonymous() and "<" not in cursor.displayname:
        inner, own = nested_names(cursor), f"{'struct' if is_aggregate(cursor) else 'class'} {path_to(cursor)}"
        yield own, ""
        for field in fields_of(cursor):
            if field.access_specifier not in HIDDEN:
                yield own, f".{field.spelling} {spelt(field.type.spelling, inner)}"
        for child in cursor.get_children():
            if child.kind != CursorKind.CONSTRUCTOR or not cursor.is_abstract_record():
                yield from names_in(child, own, inner)
    elif kind == CursorKind.CXX_BASE_SPECIFIER:
        yield heading, f"is {spelt(cursor.type.spelling, nested)}"
    elif kind == CursorKind.ENUM_DECL and cursor.is_definition():
        for child in cursor.get_children():
            if child.kind == CursorKind.ENUM_CONSTANT_DECL and cursor.is_scoped_enum():
                yield f"enum {path_to(cursor)}", child.spelling
            elif child.kind == CursorKind.ENUM_CONSTANT_DECL:
                yield heading, child.spelling
        if not cursor.is_anonymous():
            yield heading, f"type {name}"
    elif kind in ALIASES:
        yield heading, f"type {name}"
    elif kind == CursorKind.VAR_DECL:
        yield heading, name
    elif kind in FUNCTIONS:
        yield heading, function(cursor, nested)
    elif kind in TEMPLATES and name != cursor.semantic_parent.spelling and not name.startswith("<"):
        yield heading, f"template {name}"
        if kind == CursorKind.CLASS_TEMPLATE and name in CONTAINERS:
            children, instance = list(cursor.get_children()), f"{name}<{','.join(CONTAINERS[name])}>"
            types = {parameter.spelling: argument for parameter, argument in zip(children, CONTAINERS[name])}
            for child in children:
                yield from names_in(child, f"class {instance}", types)


def declarations(scope: Cursor, space: str) -> Iterator[tuple[str, Cursor]]:
    for child in scope.get_children():
        if child.kind == CursorKind.NAMESPACE:
            yield from declarations(child, f"{space}::{child.spelling}")
        elif child.semantic_parent.kind == CursorKind.NAMESPACE:
            yield re.sub(r"\bN_[A-Z0-9]+\b", "HWY_NAMESPACE", space), child


def read_release(commit: str, folder: Path) -> Names:
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit, *TARGETS])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    headers = sorted(str(file.relative_to(folder)) for file in folder.rglob("*.h"))
    flags = [*FLAGS, f"-I{folder}", *(f"-isystem{vtk}" for vtk in Path("/usr/include").glob("vtk-*")),
             *subprocess.check_output(["pkg-config", "--cflags", *PACKAGES], text=True).split()]
    (folder / "all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers), encoding="utf-8")
    unit = Index.create().parse(folder / "all.cpp", flags, options=TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)
    if errors := [str(error) for error in unit.diagnostics if error.severity >= Diagnostic.Error]:
        raise SystemExit("\n".join([f"The headers of {commit} do not compile together:", *errors]))

    names: Names = {header: {} for header in headers}
    for top in unit.cursor.get_children():
        if top.kind != CursorKind.NAMESPACE or top.spelling != "brisance":
            continue
        lines = names[str(Path(top.location.file.name).relative_to(folder))]
        for space, cursor in declarations(top, ""):
            for heading, name in names_in(cursor, "namespace", {}):
                if "HIDDEN" not in name:
                    lines.setdefault(f"{space[2:]} {heading}".strip(), []).append(name)
    return names


def add_earlier(names: Names, earlier: Names) -> None:
    for header, lines in earlier.items():
        known = names.setdefault(header, {})
        for heading, entries in lines.items():
            fresh = [entry for entry in entries if entry not in known.get(heading, ())]
            # Fields can have only one order, which is the later release's.
            if heading in known and any(entry.startswith(".") for entry in fresh):
                heading = heading.replace("struct ", "class ")
            if fresh:
                known.setdefault(heading, []).extend(fresh)


def main() -> None:
    names: Names = {}
    for row in reversed(RELEASES.read_text(encoding="utf-8").splitlines()):
        with tempfile.TemporaryDirectory() as folder:
            add_earlier(names, read_release(row.split()[1], Path(folder)))

    rows = ["# Written by scripts/released_names.py. probes.py says how to read it. Never edit it to make a check pass."]
    for header, lines in sorted(names.items()):
        rows.append(header)
        rows += [f"  {heading}: {'; '.join(dict.fromkeys(filter(None, entries)))}".rstrip() for heading, entries in lines.items()]
    LIST.write_text("\n".join(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
