"""Which statements a test reaches. A tracer would say the same, at twice the time of each test."""

import ast
import builtins
from importlib import import_module
from importlib.machinery import SourceFileLoader
from unittest.mock import patch


def import_with_probes(paths):
    """Returns the set to which each statement of these files adds its path and line as it runs."""
    reached, probed = set(), {str(path.resolve()): path for path in paths}
    builtins._reached, plain_code = reached.add, SourceFileLoader.get_code

    def get_code(loader, name):
        if (path := probed.get(loader.path)) is None:
            return plain_code(loader, name)
        tree = _Probing(path.as_posix()).visit(ast.parse(path.read_text(encoding="utf-8")))
        return compile(ast.fix_missing_locations(tree), loader.path, "exec")

    with patch.object(SourceFileLoader, "get_code", get_code):
        for path in paths:
            import_module(module_name(path))
    return reached


def module_name(path):
    return ".".join(path.with_suffix("").parts).removesuffix(".__init__")


class _Probing(ast.NodeTransformer):
    def __init__(self, path):
        self.path = path

    def visit(self, node):
        self.generic_visit(node)
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if not isinstance(node, ast.stmt) or is_docstring:
            return node
        place = ast.Constant((self.path, node.lineno))
        probe = ast.Expr(ast.Call(ast.Name("_reached", ast.Load()), [place], []))
        return [ast.copy_location(probe, node), node]
