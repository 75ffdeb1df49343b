"""Matching what people write to a network's labels."""

import re
import unicodedata
from functools import cached_property

from kboost.model.ingest.vocabulary import key, whole_id
from kboost.model.network import Network

_HEADINGS = re.compile(
    r"((node|seed|user|vertex|account|person|member|customer|boost(ed)?|eligible|influencer|"
    r"screen|candidate|already)s?)*(id|name|label|list|set|handle)?s?|people|column1"
)
VALUE_HEADINGS = ("value", "values", "worth", "weight", "revenue", "score")


class LabelFinder:
    """Finds the label that some text means: itself, or else its one near spelling or id."""

    def __init__(self, network: Network) -> None:
        self.network = network

    def __call__(self, text: str) -> str | None:
        spellings = [text, text.strip()]
        if unwrapped := re.fullmatch(r"""=?"(.*)"|'(.*)'|“(.*)”|'(.+)|(\d+)\.0+""", spellings[1]):
            spellings.append(unwrapped[unwrapped.lastindex or 0].replace('""', '"').strip())
        if "e+" in text:
            spellings.append(whole_id(spellings[1]))
        if "'" in text and text not in self.network.index:
            from kboost.io.tables.labels import GUARDED

            spellings.append(re.sub(GUARDED, r"\1\2\3", text))
        for spelling in spellings:
            if spelling in self.network.index:
                return spelling
        return next(filter(None, (self._aliases.get(_plain(s)) for s in spellings[1:])), None)

    @cached_property
    def _aliases(self) -> dict[str, str | None]:
        labels = self.network.labels
        aliases: dict[str, str | None] = {}
        for alias, label in zip(self.network.attributes.get("id", ()), labels, strict=False):
            aliases[alias] = label if aliases.get(alias, label) == label else None
        for label in labels:
            if not label.isalnum() or not label.isascii():
                alias = _plain(label)
                aliases[alias] = label if aliases.get(alias, label) == label else None
            elif label not in aliases:
                aliases[label] = label
        aliases.pop("", None)
        return aliases


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("’", "'").split())


def is_heading(text: str) -> bool:
    return bool(key(text)) and bool(_HEADINGS.fullmatch(key(text)))


def label_column(names: list[str], columns: list[list[str]], find: LabelFinder) -> int:
    """The column named as nodes, or else the first that holds the most labels."""

    def fitness(column: int) -> tuple[bool, bool, float]:
        cells = columns[column][:200]
        known = sum(1 for cell in cells if find(cell)) / max(1, len(cells))
        aside = key(names[column]) in ("rank", "index", "no", *VALUE_HEADINGS)
        aside |= any(names) and not names[column]
        if not any(names) and column == 0 and known >= 0.5:
            known = 1
        return is_heading(names[column]) and known > 0.5, not aside, known

    return max(range(len(columns)), key=fitness)
