"""Sphinx's settings. `make docs` builds the README, these pages and the docstrings as one site."""

from pygments.lexers import TextLexer

import kboost

project, release = "kboost", kboost.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3  # as GitHub names them, so that one link serves there and here
smartquotes = False

default_role = "py:obj"  # `name` in a docstring is code, and a link where there is a target
autodoc_member_order = "bysource"
kboost.__all__.sort(key=lambda name: name[0].isupper())  # the functions first
autodoc_typehints = "none"  # the docstrings say it in words
napoleon_custom_sections = [("Attributes", "params_style")]  # which lets names share an entry
toc_object_entries_show_parents = "hide"

html_theme = "furo"  # it uses the reader's own fonts, and loads nothing from elsewhere
html_title = f"kboost {release}"
html_favicon = "../kboost/dashboard/web/icon.svg"
html_show_copyright = html_copy_source = False
html_show_search_summary = False  # a page that is opened from disk may not fetch others


def skip_field(app, what, name, member, *_):
    """A class's docstring describes its fields."""
    return (
        True if what == "class" and not (callable(member) or hasattr(member, "__get__")) else None
    )


def hide_constructor(app, what, *_):
    """Results and networks come from functions, so nobody calls their classes."""
    return ("", None) if what == "class" else None


def setup(app):
    app.add_lexer("csv", TextLexer)
    app.connect("autodoc-skip-member", skip_field)
    app.connect("autodoc-process-signature", hide_constructor)
