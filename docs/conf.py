"""Sphinx's settings. `make docs` builds the README, these pages and the docstrings as one site."""

import inspect
import re
from importlib import import_module

from pygments.lexers import TextLexer

import kboost

project, release = "kboost", kboost.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3  # as GitHub names them, so that one link serves there and here
smartquotes = False

default_role = "py:obj"  # `name` in a docstring is code, and a link where there is a target
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings say it in words
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"  # it uses the reader's own fonts, and loads nothing from elsewhere
html_title = f"kboost {release}"
html_favicon = "../kboost/dashboard/web/icon.svg"
html_show_copyright = html_copy_source = False


def describe_field(app, what, name, thing, options, lines):
    """A field of a result is described by the comment at the end of its line."""
    if what == "attribute" and not lines:
        module, owner, field = name.rsplit(".", 2)
        source = inspect.getsource(getattr(import_module(module), owner))
        if comment := re.search(rf"^    {field}: .*?  # (.*)", source, re.MULTILINE):
            lines += [comment[1], ""]


def hide_constructor(app, what, *_):
    """Results and networks come from functions, so nobody calls their classes."""
    return ("", None) if what == "class" else None


def setup(app):
    app.add_lexer("csv", TextLexer)
    app.connect("autodoc-process-docstring", describe_field)
    app.connect("autodoc-process-signature", hide_constructor)
