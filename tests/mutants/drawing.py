"""All the mutants that mutmut's operators make of the source, and a uniform sample of them."""

import ast
import random
import re
from difflib import unified_diff
from functools import cached_property
from itertools import islice
from pathlib import Path

import libcst
from attrs import frozen
from mutmut.mutation.file_mutation import Mutation, create_mutations

MUTATED = [
    "wqtheory/metrization",
    "wqtheory/paper",
    "wqtheory/builders",
    "wqtheory/inference",
    "wqtheory/oracle/verdicts",
    "wqtheory/oracle/forms",
    "wqtheory/oracle/verdict.py",
]
# mutmut passes over a decorated function, so it is shown each decorator as a comment.
DECORATOR, HIDDEN = re.compile(r"^( *)@(?=[\w.]+(\(.*\))?$)", re.MULTILINE), "#hidden@"
DECLARATION = re.compile(r"__all__ = |\w+ = (TypeVar|ParamSpec)\(|\w+: TypeAlias|if TYPE_CHECKING")


@frozen(slots=False, eq=False)
class Mutant:
    path: str
    original: str
    module: libcst.Module
    mutation: Mutation

    @cached_property
    def source(self):
        changed = self.module.deep_replace(self.mutation.original_node, self.mutation.mutated_node)
        return changed.code.replace(HIDDEN, "@")

    @property
    def lines(self):
        span = self.mutation.source_span
        return range(span.start_line, span.end_line + 1)

    @cached_property
    def statements(self):
        """The statements of the original that hold the change, the outermost first."""
        return statements_at(self.original, self.lines[0])

    @property
    def function(self):
        """The top-level function or the method that holds the change, if one does."""
        return next((s for s in self.statements if isinstance(s, ast.FunctionDef)), None)

    def diff(self, context=1):
        before, after = self.original.splitlines(), self.source.splitlines()
        return list(unified_diff(before, after, n=context, lineterm=""))[2:]

    @cached_property
    def key(self):
        """The place and the change, without line numbers or layout, so that it outlasts edits."""
        names = [s.name for s in self.statements if hasattr(s, "name")]
        old, new = (
            " ".join(word for line in self.diff(0) if line[0] == sign for word in line[1:].split())
            for sign in "-+"
        )
        return f"{self.path.removeprefix('wqtheory/')}:{'.'.join(names)}", old, new


def statements_at(source, line):
    nodes = ast.walk(ast.parse(source))
    return [n for n in nodes if isinstance(n, ast.stmt) and n.lineno <= line <= n.end_lineno]


def places_that_use(name):
    """The path and line of each statement that has this name, or is in a function of this name."""
    for path in source_files():
        text = path.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(text)) if name in text else ():
            if isinstance(node, ast.Name) and node.id == name:
                yield path.as_posix(), statements_at(text, node.lineno)[-1].lineno
            elif isinstance(node, ast.FunctionDef) and node.name == name:
                yield path.as_posix(), node.body[-1].lineno


def source_files():
    roots = map(Path, MUTATED)
    return [p for root in roots for p in (sorted(root.rglob("*.py")) or [root])]


def mutants_of(path):
    text = path.read_text(encoding="utf-8")
    module, mutations, *_ = create_mutations(str(path), DECORATOR.sub(rf"\1{HIDDEN}", text))
    declarations = {
        line
        for statement in ast.parse(text).body
        if DECLARATION.match(ast.unparse(statement))
        for line in range(statement.lineno, statement.end_lineno + 1)
    }
    return [
        Mutant(path.as_posix(), text, module, mutation)
        for mutation in mutations
        if mutation.source_span.start_line not in declarations and not _rewords(mutation)
    ]


def _rewords(mutation):
    """Whether it changes the letters of a string with a space in it, which is part of a message."""
    node = mutation.original_node
    return isinstance(node, libcst.SimpleString) and " " in node.value


def sample(mutants, size, seed):
    shuffled = random.Random(seed).sample(mutants, len(mutants))
    return list(islice(filter(_is_python, shuffled), size))


def _is_python(mutant):
    try:
        compile(mutant.source, mutant.path, "exec")
    except SyntaxError:
        return False
    return True
