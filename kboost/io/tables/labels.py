"""From two columns of text to numbered nodes."""

import re
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kboost.io.tables.arrow import Column, as_numpy, encoded, text_column
from kboost.io.tables.values import MARKERS
from kboost.model.arrays import Ints
from kboost.model.ingest.vocabulary import folded, whole_id
from kboost.model.limits import check_size

# How CSV exports keep a label, or its part after a separator, from being run as a formula.
GUARDED = r"""^'('*[=+\-@])|([;\t\r\n])'([ '"]*[=+\-@])"""
_MISSING = "|".join(map(re.escape, ["", *MARKERS]))


def number_nodes(ends: list[Column], notes: list[str], text: bool) -> tuple[list[str], Ints, Ints]:
    """Labels, sources and targets. `text` says that the columns come from a text file.

    Whole numbers go in their own order, and other labels in order of first appearance.
    """
    ends = _without_point_zero(ends, notes) if text else ends
    if all(map(_is_counted, ends)):
        return _number_counted(ends)
    labels, codes = encoded(*ends)
    check_size(len(labels))
    labels, codes = _without_exponents(labels, codes, notes)
    if _all_match(labels, "[0-9]{1,18}"):
        rank = as_numpy(labels.cast(pa.int64()))
    else:
        if text and pc.any(pc.match_substring_regex(labels, GUARDED)).as_py():
            notes.append("Dropped the apostrophe that keeps labels like =1+1 from being formulas.")
            labels, bare = encoded(pc.replace_substring_regex(labels, GUARDED, r"\1\2\3"))
            codes = bare[codes]
        labels, codes = _merge_lookalikes(labels, codes, notes)
        _note_slips(labels, notes)
        rank = np.full(len(labels), len(codes))
        np.minimum.at(rank, codes.reshape(2, -1).T.ravel(), np.arange(len(codes)))
    order = np.argsort(rank, kind="stable")
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order))
    sources, targets = number[codes].reshape(2, -1)
    return np.array(labels.to_pylist(), object)[order].tolist(), sources, targets


def _is_counted(cells: Column) -> bool:
    """Whether these are numbers with no leading zeros, few enough digits to index an array."""
    if not cells[0].as_py().isdecimal() or not pc.all(pc.ascii_is_decimal(cells)).as_py():
        return False
    lengths = pc.binary_length(cells)
    if 10 ** min(pc.max(lengths).as_py(), 18) > 10 * len(cells):
        return False
    return (pc.max(lengths.filter(pc.starts_with(cells, "0"))).as_py() or 1) == 1


def _number_counted(ends: list[Column]) -> tuple[list[str], Ints, Ints]:
    """The usual case in large files, and several times as fast as hashing text."""
    sources, targets = (as_numpy(cells.cast(pa.int32())) for cells in ends)
    used = np.zeros(max(sources.max(), targets.max()) + 1, np.bool_)
    used[sources] = used[targets] = True
    check_size(int(used.sum()))
    number = np.cumsum(used, dtype=np.int32) - 1
    return list(map(str, np.flatnonzero(used).tolist())), number[sources], number[targets]


def _all_match(cells: Column, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, cells[0].as_py())) and bool(
        pc.all(pc.match_substring_regex(cells, f"^{pattern}$")).as_py()
    )


def _without_point_zero(ends: list[Column], notes: list[str]) -> list[Column]:
    """A program that held a column of ids as floats wrote 12.0 all the way down."""
    floats = [len(cells) > 2 and _all_match(cells, rf"(\d+\.0|{_MISSING})") for cells in ends]
    pairs = list(zip(ends, floats, strict=True))
    if not any(floats) or not all(
        flag or _all_match(cells, rf"(\d+|{_MISSING})") for cells, flag in pairs
    ):
        return ends
    notes.append("Ids are written like 12.0: the .0 is dropped.")
    return [pc.replace_substring(cells, ".0", "") if flag else cells for cells, flag in pairs]


def _without_exponents(labels: Column, codes: Ints, notes: list[str]) -> tuple[Column, Ints]:
    """R writes the id 100000 as 1e+05."""
    short = labels.filter(pc.match_substring(labels, "e+"))
    if not len(short) or not _all_match(labels, rf"(\d+|[\d.]+e\+\d\d|{_MISSING})"):
        return labels, codes
    notes.append(f"Ids such as {short[0].as_py()} are read as {whole_id(short[0].as_py())}.")
    labels, merged = encoded(text_column([whole_id(label) for label in labels.to_pylist()]))
    return labels, merged[codes]


def _twins(labels: Column, forms: Column) -> tuple[Ints, Ints] | None:
    """Each label's group and each group's first label, if any two labels share a form."""
    distinct, groups = encoded(forms)
    if len(distinct) == len(labels):
        return None
    return groups, np.unique(groups, return_index=True)[1]


def visible_form(label: str) -> str:
    return label if label.isascii() else normalize("NFC", label).replace("\xa0", " ")


def _merge_lookalikes(labels: Column, codes: Ints, notes: list[str]) -> tuple[Column, Ints]:
    """Spellings that no eye can tell apart: é as one character or two, and no-break spaces."""
    if pc.all(pc.string_is_ascii(labels)).as_py():
        return labels, codes
    forms = [visible_form(label) for label in labels.to_pylist()]
    if (twins := _twins(labels, text_column(forms))) is None:
        return labels, codes
    groups, firsts = twins
    example = forms[firsts[np.bincount(groups).argmax()]]
    notes.append(f"Merged labels that differ only in invisible ways, such as {example!r}.")
    return pa.array(forms).take(firsts), groups[codes]


def lookalikes(labels: Column) -> list[str] | None:
    """Two of these distinct texts that differ only in case, or in how an accent is encoded."""
    forms = pc.utf8_lower(labels)
    if not pc.all(pc.string_is_ascii(labels)).as_py():
        texts = (folded(text).replace("’", "'") for text in labels.to_pylist())
        forms = text_column(list(texts))
    if (twins := _twins(labels, forms)) is None:
        return None
    return labels.take(np.flatnonzero(twins[0] == np.bincount(twins[0]).argmax())[:2]).to_pylist()


def _note_slips(labels: Column, notes: list[str]) -> None:
    if twins := lookalikes(labels):
        notes.append(f"Labels such as {twins[0]!r} and {twins[1]!r} are different nodes.")
