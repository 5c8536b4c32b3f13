"""The reference: a page for each public module, with the signature and docstring of each name.

The docstrings are Markdown with doctests, which Sphinx's autodoc would read as reStructuredText.
The signatures are taken from the source, where a type has its short name.
"""

import ast
import inspect
import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any  # what `inspect` finds in a module can be anything

import attrs

# A name that several modules export has its entry in the first.
MODULES = tuple(
    f"wqtheory{part}"
    for part in (
        *("", ".paper", ".metrization", ".builders", ".inference", ".oracle"),
        *(".strategies", ".formats", ".study", ".teaching", ".errors"),
    )
)
_TO_BE_READ = ("wqtheory.paper", "wqtheory.metrization")  # their source stands in the page
_DOCTEST = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
_FILE = re.compile(r"`(\w[\w/-]*(?:\.py|\.md|/))`")
_CODE_OR_NAME = re.compile(
    r"```.*?```|\[[^\]]*\]\([^)]*\)|^#.*?$|`(\w+(?:\.\w+)*)`|`[^`]*`", re.M | re.S
)


def reference_pages(root: Path) -> dict[str, str]:
    """The Markdown of each module's page, and of the page on the types in their signatures."""
    pages = {module: "\n\n".join(_page(module, root)) + "\n" for module in MODULES}
    return pages | {"types": _types_page("".join(pages.values()), root)}


def with_links(text: str, module: str = "wqtheory", but: Collection[str] = ()) -> str:
    """The Markdown with each public name in backticks made a link to its entry."""

    def link(match: re.Match[str]) -> str:
        name = match[1]
        if not name or name in but:
            return match[0]
        if (whole := f"wqtheory.{name}") in MODULES or (whole := name) in MODULES:
            return f"{{py:mod}}`{name} <{whole}>`"
        owner, _, last = name.rpartition(".")
        if owner in _public("wqtheory") and hasattr(_public("wqtheory")[owner], last):
            return f"{{py:obj}}`{name} <wqtheory.{name}>`"
        homes = [owner] if owner else [module, *(m for m in MODULES if m != "wqtheory.paper")]
        found = [_home(_public(m)[last]) for m in homes if m in MODULES and last in _public(m)]
        return f"{{py:obj}}`{name} <{found[0]}>`" if found else match[0]

    return _CODE_OR_NAME.sub(link, text)


@cache
def _public(module: str) -> dict[str, Any]:
    """What `__all__` names, or in a module without one, its classes."""
    found = import_module(module)
    classes = [n for n, x in inspect.getmembers(found, inspect.isclass) if x.__module__ == module]
    return {name: getattr(found, name) for name in getattr(found, "__all__", classes)}


def _home(thing: Any) -> str:
    return next(f"{m}.{name}" for m in MODULES for name, x in _public(m).items() if x is thing)


def _page(module: str, root: Path) -> Iterator[str]:
    yield f"# {module}"
    yield f"```{{py:module}} {module}\n```"
    yield (introduction := _prose(import_module(module), module, root))
    public = _public(module)
    here = [name for name, thing in public.items() if _home(thing) == f"{module}.{name}"]
    if elsewhere := [f"`{name}`" for name in public if name not in here]:
        yield with_links(f"This module also exports {', '.join(elsewhere)}.", module)
    # First come the names that the introduction mentions, in its order.
    for name in sorted(
        here, key=lambda n: (n.startswith("assert_"), f"{introduction}`{n} <".find(f"`{n} <"))
    ):
        yield _entry(name, public[name], module, root)


def _entry(name: str, thing: Any, module: str, root: Path) -> str:
    if not (inspect.isclass(thing) or inspect.isfunction(thing)):
        return _directive("type", name, [f"Another name for the type `{_short(thing)}`."])
    if name.startswith("assert_"):  # the arguments stand once, with the verdict
        return _directive("function", f"{name}(...)", [_prose(thing, module, root)])
    if inspect.isfunction(thing):
        return _function("function", name, thing, module, root)
    parameters = _fields(thing)
    body = [_prose(thing, module, root, but=re.findall(r"(\w+):", " ".join(parameters)))]
    if issubclass(thing, BaseException):
        body.append(with_links(f"It is a `{thing.__mro__[1].__name__}`."))
    body += [_source(thing, root, shown=False), *_members(thing, module, root)]
    return _directive("class", f"{name}({', '.join(parameters)})", body, fence="`" * 6)


def _function(kind: str, name: str, function: Any, module: str, root: Path) -> str:
    arguments, result = _arguments(function), _type(_definition(function).returns)
    shown = kind == "function" and inspect.unwrap(function).__module__.startswith(_TO_BE_READ)
    body = [
        _prose(function, module, root, but=inspect.signature(function).parameters),
        _source(function, root, shown=shown) if kind == "function" else "",
    ]
    if kind == "property":
        return _directive(kind, f"{name}\n:type: {result}", body)
    return _directive(kind, f"{name}({arguments}) -> {result}", body)


def _arguments(function: Any) -> str:
    """The arguments as the source has them, but with its value for a constant that is a number."""
    arguments = _definition(function).args
    for argument in [*arguments.args, *arguments.kwonlyargs]:
        argument.annotation = argument.annotation and ast.Name(_type(argument.annotation))
    constants = inspect.unwrap(function).__globals__
    for default in [*arguments.defaults, *arguments.kw_defaults]:
        if isinstance(default, ast.Name) and isinstance(constants.get(default.id), int | float):
            default.id = repr(constants[default.id])
    return re.sub(r"^(self|cls)\b(: [^,]+)?(, )?", "", ast.unparse(arguments))


def _type(annotation: ast.expr) -> str:
    """Without the quotes around a class that is defined or imported later."""
    text = ast.unparse(annotation)
    return text if "Literal" in text else text.replace("'", "")


def _members(kind: type, module: str, root: Path) -> Iterator[str]:
    for name, annotation in _annotations(kind).items():
        if not name.startswith("_") and not _is_made_by_attrs(kind):  # else the signature has it
            yield _directive("attribute", f"{name}\n:type: {annotation}", [])
    for name in dir(kind):
        member = inspect.getattr_static(kind, name)
        member = _cached_properties(kind).get(name, member)
        if name.startswith("_"):
            continue
        if isinstance(member, property | cached_property):
            getter = member.fget if isinstance(member, property) else member.func
            yield _function("property", name, getter, module, root)
        elif isinstance(member, classmethod | staticmethod):
            yield _function(type(member).__name__, name, member.__func__, module, root)
        elif inspect.isfunction(member) and member.__module__.startswith("wqtheory"):
            yield _function("method", name, member, module, root)


def _cached_properties(kind: type) -> dict[str, cached_property[Any]]:
    """In a class with slots, attrs hides each cached property in a `__getattr__` of its own."""
    hooks = [vars(base).get("__getattr__") for base in reversed(kind.__mro__)]
    tables = [x for hook in hooks if hook for x in hook.__defaults__ or () if isinstance(x, dict)]
    return {name: cached_property(f) for table in tables for name, f in table.items()}


def _fields(kind: type) -> list[str]:
    """The arguments of a class's constructor."""
    if not _is_made_by_attrs(kind):
        constructor = inspect.getattr_static(kind, "__init__")
        return [_arguments(constructor)] if inspect.isfunction(constructor) else []
    fields, types = [], _annotations(kind)
    for field in sorted(attrs.fields(kind), key=lambda field: field.kw_only):
        is_plain = isinstance(field.default, str | int | float | tuple | None)
        default = f" = {repr(field.default) if is_plain else '...'}"
        if field.kw_only and "*" not in fields:
            fields.append("*")
        if field.init:
            given = default * (field.default is not attrs.NOTHING)
            fields.append(f"{field.alias}: {types[field.name]}{given}")
    return fields


def _is_made_by_attrs(kind: type) -> bool:
    """Whether attrs wrote the constructor, which then has no source."""
    constructor = inspect.getattr_static(kind, "__init__")
    return inspect.isfunction(constructor) and not Path(inspect.getfile(constructor)).is_file()


@cache
def _annotations(kind: type) -> dict[str, str]:
    return {
        line.target.id: _type(line.annotation)
        for base in filter(attrs.has, reversed(kind.__mro__))
        for line in _definition(base).body
        if isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name)
    }


def _prose(thing: Any, module: str, root: Path, but: Collection[str] = ()) -> str:
    """The docstring as Markdown, with links to the names and the files that it mentions."""
    folder = Path(inspect.getfile(inspect.unwrap(thing))).resolve().parent.relative_to(root)

    def link(match: re.Match[str]) -> str:
        found = [path for path in (folder / match[1], Path(match[1])) if (root / path).exists()]
        return f"[{match[0]}](../{found[0].as_posix()})" if found else match[0]

    text = _DOCTEST.sub(r"```pycon\n\g<0>\n```", inspect.getdoc(thing) or "")
    return with_links(_FILE.sub(link, text), module, but)


def _source(thing: Any, root: Path, *, shown: bool) -> str:
    """A link to the definition, after the definition itself, less its docstring, if it is shown."""
    thing = inspect.unwrap(thing)
    lines, first = inspect.getsourcelines(thing)
    file = Path(inspect.getfile(thing)).resolve().relative_to(root).as_posix()
    link = f"```{{rst-class}} source\n```\nSource: [`{file}`](../{file}#L{first})"
    if not shown:
        return link
    definition = _definition(thing)
    if ast.get_docstring(definition):
        del lines[definition.body[0].lineno - 1 : definition.body[0].end_lineno]
    return f"```python\n{''.join(lines)}```\n\n{link}"


def _definition(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(inspect.unwrap(thing)))).body[0]


def _directive(kind: str, signature: str, body: list[str], fence: str = "`" * 5) -> str:
    return "\n\n".join([f"{fence}{{py:{kind}}} {signature}", *body, fence])


def _short(alias: object) -> str:
    return re.sub(r"\b(?:\w+\.)+", "", str(alias))


def _types_page(pages: str, root: Path) -> str:
    """What each short name of a type stands for, if a signature has it and it means one thing."""
    meanings = defaultdict(list)
    for path in sorted(root.glob("wqtheory/**/*.py")):
        for line in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(line, ast.AnnAssign) and ast.unparse(line.annotation) == "TypeAlias":
                meanings[ast.unparse(line.target)].append(_type(line.value or line.target))
    used = set(re.findall(r"[\w.]+", " ".join(re.findall(r"\{py:\w+\} .*|:type: .*", pages))))
    while more := {n for u in used for m in meanings[u] for n in re.findall(r"\w+", m)} - used:
        used |= more
    entries = [
        _directive("type", name, [f"`{meanings[name][0]}`"])
        for name in sorted(used)
        if len(meanings[name]) == 1 and not any(name in _public(module) for module in MODULES)
    ]
    introduction = (
        "The signatures use these short names for types. They are not meant to be imported."
    )
    return "\n\n".join(["# Types in the signatures", introduction, *entries]) + "\n"
