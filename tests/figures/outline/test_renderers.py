"""Every renderer shows every block, and users' text stays text."""

from html.parser import HTMLParser

import pytest

from kboost.figures.outline.as_html import notebook_html, report_html
from kboost.figures.outline.as_text import text_lines
from kboost.figures.outline.blocks import (
    Chart,
    Facts,
    Note,
    Sentence,
    Table,
    Tags,
    outline,
    section,
)


def marked(place):
    return f"<i>{place}</i> & {{{{ 7 * 7 }}}}"


PLACES = ["heading", "start", "figure", "end", "note", "tag", "name", "value", "title", "cell"]
EVERY_BLOCK = outline(
    section(
        "answer",
        marked("heading"),
        Sentence(marked("start"), marked("figure"), marked("end")),
        Note(marked("note"), "warning"),
        Tags([marked("tag")]),
        Facts({marked("name"): marked("value")}),
        Chart("A chart", table=Table({marked("title"): [marked("cell"), "second"]}, 1, total=30)),
    ),
    section("empty", "Never shown", None, "", Tags([]), Table({"Person": []})),
)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("render", [notebook_html, lambda each: report_html(marked("t"), each)])
def test_html_escapes_every_text(render):
    page = Page(render(EVERY_BLOCK))
    assert "i" not in page.tags
    assert [place for place in PLACES if marked(place) not in page.text] == []
    assert "These are 1 of 30." in page.text and "Never shown" not in page.text


def test_the_terminal_has_a_line_for_each_block_and_row():
    assert text_lines(EVERY_BLOCK) == [
        marked("heading"),
        marked("start") + marked("figure") + marked("end"),
        f"Warning: {marked('note')}",
        f"{marked('tag')}.",
        f"{marked('name')}: {marked('value')}",
        marked("title"),
        marked("cell"),
        "These are 1 of 30. --json or --output has them all.",
    ]
