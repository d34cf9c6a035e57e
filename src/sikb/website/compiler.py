"""Jinja's compiler, less the generality that our templates do not use and a build pays for.

``a.b`` is always an attribute and never a key, nothing that is called asks for the template's
context, and text that is already HTML is written as it is.
"""

import operator
from functools import lru_cache

import jinja2
from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from markupsafe import Markup, escape

_escape_text = lru_cache(maxsize=16384)(escape)


def to_html(value: object) -> str:
    """What ``markupsafe.escape`` gives, with no copy made of HTML."""
    if type(value) is Markup:
        return value
    if type(value) is str:
        return _escape_text(value)
    return value.__html__() if hasattr(value, "__html__") else escape(value)


class _Generator(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        super().visit_Template(node, frame)
        self.writeline("escape, call = environment.to_html, environment.call")

    def visit_Getattr(self, node: nodes.Getattr, frame: Frame) -> None:
        self.visit(node.node, frame)
        self.write(f".{node.attr}")

    def visit_Call(self, node: nodes.Call, frame: Frame, forward_caller: bool = False) -> None:
        self.write("call(")
        self.visit(node.node, frame)
        self.signature(node, frame, {"caller": "caller"} if forward_caller else None)
        self.write(")")


class Environment(jinja2.Environment):
    code_generator_class = _Generator
    to_html = staticmethod(to_html)
    call = operator.call  # A built-in function, so it is not bound.
