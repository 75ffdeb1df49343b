"""A stream of tokens that know their line, for the formats with brackets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kboost.model.errors import InputError


class Token(NamedTuple):
    kind: str  # the name of the pattern's group, or "end"
    text: str
    line: int


class Tokens:
    """The pattern's group "skip" is passed over."""

    def __init__(self, text: str, pattern: re.Pattern[str], language: str) -> None:
        self.language = language
        self._stream = self._scan(text, pattern)
        self.next = next(self._stream)

    def _scan(self, text: str, pattern: re.Pattern[str]) -> Iterator[Token]:
        position, line = 0, 1
        while position < len(text):
            match = pattern.match(text, position)
            if match is None:
                raise self.unexpected(
                    Token("", text[position : position + 20].split("\n")[0], line)
                )
            if match.lastgroup != "skip":
                yield Token(match.lastgroup or "", match[match.lastgroup or 0], line)
            line += match[0].count("\n")
            position = match.end()
        while True:
            yield Token("end", "", line)

    def take(self, *kinds: str) -> Token:
        token = self.next
        if token.kind not in kinds:
            raise self.unexpected(token)
        self.next = next(self._stream)
        return token

    def accept(self, mark: str) -> bool:
        """Take this punctuation if it comes next."""
        found = self.next.kind == "mark" and self.next.text == mark
        if found:
            self.take("mark")
        return found

    def expect(self, mark: str) -> None:
        if not self.accept(mark):
            raise self.unexpected(self.next)

    def unexpected(self, token: Token) -> InputError:
        if token.kind == "end":
            return InputError(f"The {self.language} file is cut short at line {token.line}.")
        return InputError(f"Line {token.line}: {token.text!r} is out of place in {self.language}.")
