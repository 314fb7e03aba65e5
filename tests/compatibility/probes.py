"""probes.py OUTPUT INCLUDE_FOLDER...: writes C++ that uses every name of released-names.txt as it was released.

The list has each released header, and under it a line for each namespace, class and enum that it declared. A `struct`
is an aggregate. The entries of a line are:

    name                      a constant, a variable or an enumerator
    type Name                 an alias or an enum
    template name             a template or a concept
    is Base                   a public base
    .name Type                a field
    name(A, B=) const -> R    a function, where `=` marks a default and `new` a constructor. It may be `static`.
                              Unless it is `inline`, a library has its body, and so the probe must link too.

The probes share one unit, in which any header could supply a name. So this also fails if a header, with those that it
includes, no longer mentions one of its own.
"""

import functools
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LIST = Path(__file__).with_name("released-names.txt")
# No library had the bodies of these.
PROGRAMS = ("app/", "core/meshreader/")
LINE = re.compile(r"  (?:(\S+) )??(namespace|struct|class|enum) ?(\S*):(?: (.*))?")
FUNCTION = re.compile(r"(inline )?(static )?(operator\(\)|[^(]+)\((.*?)\)( const)?( &&)?(?: -> (.*))?")
PREAMBLE = """
#include <cstddef>
#include <type_traits>

template <class T>
using Whole = T;
template <class T>
T some();
template <class Today, class Released>
constexpr bool kServesAs = std::is_convertible_v<std::remove_reference_t<Today>*, std::remove_reference_t<Released>*>;
#define PASS(argument) static_cast<decltype(argument)&&>(argument)
"""


def split_arguments(text: str) -> list[str]:
    arguments: list[str] = []
    for part in filter(None, text.split(", ")):
        if arguments and sum(map(arguments[-1].count, "<(")) > sum(map(arguments[-1].count, ">)")):
            arguments[-1] += ", " + part
        else:
            arguments.append(part)
    return arguments


def calls(function: re.Match[str], scope: str, is_member: bool, links: bool) -> Iterator[str]:
    """One call for each number of arguments that it took."""
    inline, static, name, listed, const, rvalue, result = function.groups("")
    arguments = split_arguments(listed)
    for count in range(sum(not argument.endswith("=") for argument in arguments), len(arguments) + 1):
        parameters = [f"Whole<{argument.rstrip('=')}> a{i}" for i, argument in enumerate(arguments[:count])]
        callee = scope if name == "new" else f"{scope}::{name}"
        if is_member and not static and name != "new":
            parameters.append(f"{scope}{const}{rvalue or '&'} self")
            callee = f"PASS(self).{name}"
        call = f"{callee}({', '.join(f'PASS(a{i})' for i in range(count))})"
        body = f"return {call}" if result else f"static_cast<void>({call})"
        yield f"{'' if links and not inline else 'inline '}{result or 'void'} PROBE({', '.join(parameters)}) {{ {body}; }}"


def initialisers(scope: str, fields: list[list[str]]) -> Iterator[str]:
    """Braces must fill the same fields as they did, by position or by name."""
    values = ["{}" if "[" in kind else f"some<{kind}>()" for _, kind in fields]
    yield f"using PROBE = decltype({scope}{{{', '.join(values)}}});"
    if not any(kind.endswith("&") for _, kind in fields):
        last = fields[-1][0]
        members = " ".join(f"Whole<{kind}> {name};" for name, kind in fields)
        yield f"struct PROBE {{ {members} }}; static_assert(offsetof(PROBE, {last}) == offsetof({scope}, {last}));"


def probes(kind: str, scope: str, entries: list[str], links: bool) -> Iterator[str]:
    is_member = kind != "namespace"
    fields = [entry[1:].split(" ", 1) for entry in entries if entry.startswith(".")]
    if is_member:
        yield f"static_assert(sizeof({scope}) > 0);"
    if kind == "struct" and fields:
        yield from initialisers(scope, fields)
    for name, field_type in fields:
        yield f"static_assert(kServesAs<decltype({scope}::{name}), {field_type}>);"
    for entry in entries:
        word, _, name = entry.partition(" ")
        if word.startswith("."):
            continue
        if word == "type":
            yield f"using PROBE = {scope}::{name};"
        elif word == "template":
            yield f"{f'struct PROBE : {scope}' if is_member else 'namespace PROBE'} {{ using {scope}::{name}; }};"
        elif word == "is":
            yield f"static_assert(std::is_convertible_v<{scope}*, {name}*>);"
        elif function := FUNCTION.fullmatch(entry):
            yield from calls(function, scope, is_member, links)
        else:
            yield f"using PROBE = decltype({scope}::{entry});"


@functools.cache
def read_header(header: str, folders: tuple[Path, ...]) -> tuple[set[str], list[str]]:
    """The words of its code, and what it includes."""
    file = next((folder / header for folder in folders if (folder / header).exists()), None)
    if file is None:
        raise SystemExit(f"{header} is gone. Say where it went in app/released/headers.txt.")
    code = re.sub(r'//.*|#include "(.+)"', lambda found: "" if found[1] is None else found[0], file.read_text(encoding="utf-8"))
    included = re.findall(r'^#include "(.+)"', code, flags=re.M)
    return set(re.findall(r"\w+", re.sub(r"#include.*", "", code))), included


@functools.cache
def words_reached(header: str, folders: tuple[Path, ...]) -> set[str]:
    words: set[str] = set()
    seen, waiting = {header}, [header]
    while waiting:
        own, included = read_header(waiting.pop(), folders)
        words |= own
        waiting += set(included) - seen
        seen.update(included)
    return words


def declared_name(entry: str) -> str:
    return re.split(r"\W", re.sub(r"^(inline|type|template) ", "", entry))[0]


def main() -> None:
    output, *folders = map(Path, sys.argv[1:])
    headers, code, lost = list[str](), list[str](), list[str]()
    for number, line in enumerate(LIST.read_text(encoding="utf-8").splitlines()[1:], 2):
        if not (parts := LINE.fullmatch(line)):
            headers.append(line)
            continue
        inner, kind, name, listed = parts.groups("")
        space = "::".join(filter(None, ("brisance", inner)))
        entries = listed.split("; ") if listed else []
        reached = words_reached(headers[-1], tuple(folders))
        lost += [f"{headers[-1]} no longer declares {word}." for word in map(declared_name, [name] if name else entries)
                 if word not in reached]
        code.append(f"namespace {space} {{")
        for probe in probes(kind, f"::{space}::{name}".rstrip(":"), entries, not headers[-1].startswith(PROGRAMS)):
            # The compiler's errors then point at the list.
            code += [f'#line {number} "{LIST}"', probe.replace("PROBE", f"probe{len(code)}")]
        code.append("}")
    if lost:
        advice = "Include the header that does, or add the name to app/released/aliases.inc."
        raise SystemExit("\n".join([*dict.fromkeys(lost), advice]))

    text = "\n".join([*(f'#include "{header}"' for header in headers), PREAMBLE, *code, ""])
    if not output.exists() or output.read_text(encoding="utf-8") != text:
        output.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
