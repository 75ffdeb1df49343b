"""Every code block of the README and the manual, as docs/development.md describes."""

import doctest
import re
import shutil
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.docs.commands import PROJECT, check_mention, try_command

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def follow(page, capsys):
    """Do what the page says, in the current folder."""
    names, printed = {}, ""
    for token in MarkdownIt("js-default").parse(page.read_text("utf-8")):
        try:
            for part in token.children or ():
                if part.type == "code_inline":
                    check_mention(part.content)
                elif part.type == "link_open" and part.attrs["href"].endswith(".csv"):
                    shutil.copy(page.parent / part.attrs["href"], ".")
            if token.type == "fence":
                run_block(token.info.split(), token.content, names, printed)
                printed = capsys.readouterr().out
        except (Exception, SystemExit) as error:
            place = f"{page.name}, line {token.map[0] + 1}"
            raise AssertionError(f"{place}: {error!r}\n{token.content}") from error


def run_block(info, text, names, printed):
    match info:
        case ["python"]:
            exec(text, names)
        case ["sh"]:
            for line in text.replace("\\\n", " ").splitlines():
                try_command(line)
        case ["csv", name]:
            Path(name).write_text(text, "utf-8")
        case ["text", "output"]:
            wanted = " ".join(text.replace("…", "...").split())
            found, checker = " ".join(printed.split()), doctest.OutputChecker()
            assert checker.check_output(wanted, found, doctest.ELLIPSIS), printed
        case [language, *_] if language in ("text", "bibtex") or re.fullmatch("{.*}", language):
            pass  # not code, or an instruction to Sphinx
        case _:
            raise ValueError("a block needs a language that this test knows")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_block_of_a_page_works(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    follow(page, capsys)


@pytest.mark.parametrize(
    "text",
    [
        "```\nno language\n```",
        "```python\nimport kboost\nkboost.bost\n```",
        "```python\nprint(12)\n```\n```text output\n1…3\n```",
        "```sh\nkboost boost figure-1 --seeds nobody -k 1\n```",
        "```sh\nkboost dashboard --colour red\n```",
        "```sh\nmake nothing\n```",
        "```sh\npip install '.[nothing]'\n```",
        "```sh\ndask scheduler --colour red\n```",
        "```sh\npython benchmarks/paper.py figure-1 --colour red\n```",
        "Run `kboost boost --colour`.",
        "Call `kboost.bost(network)`.",
        "| file |\n|---|\n| `engine/nothing.py` |",
    ],
)
def test_a_wrong_page_fails(text, tmp_path, capsys):
    (page := tmp_path / "wrong.md").write_text(text, "utf-8")
    with pytest.raises(AssertionError, match=r"wrong\.md, line \d"):
        follow(page, capsys)
