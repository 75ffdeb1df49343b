import csv
import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

import kboost
from kboost.io.write import export
from tests import naive

SPLITTING = ["a;=1+1", "b;=1+1;", "c\t@SUM(1)", 'd;"=1+1"', "e; -1+1", "f;'=1", "g\n=1+1", "h;i"]


def star(labels):
    network = naive.network_of(len(labels), [(0, v, 0.5, 0.75) for v in range(1, len(labels))])
    return network._with(labels=tuple(labels))


@pytest.mark.parametrize("separator", ",;\t")
def test_no_separator_splits_a_formula_off_a_label(separator):
    frame = pd.DataFrame({"rank": 1, "node": SPLITTING, "x;=y": 0.5})
    for data in (export.csv_bytes(frame), export.edge_list_bytes(star(SPLITTING))):
        rows = csv.reader(io.StringIO(data.decode(), newline=""), delimiter=separator)
        assert [cell for row in rows for cell in row if re.match(r"\s*[=+\-@]", cell)] == []
        assert b'"h;i"' in data


def test_such_labels_are_read_back_as_they_were():
    assert list(kboost.read_network(export.edge_list_bytes(star(SPLITTING))).labels) == SPLITTING


def test_a_label_that_looks_like_a_character_code_stays_itself():
    labels = ["_x0041_", "a_x000D__x0042_b", "_x0041_x0042_", "_x005F_", "x_1"]
    data = export.xlsx_bytes({"edges": pd.DataFrame({"source": "s", "target": labels})})
    sheet = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml").decode()
    stored = re.findall("<t>(.*?)</t>", sheet)[3::2]
    assert [openpyxl.utils.escape.unescape(text) for text in stored] == labels
    assert list(kboost.read_network(data).labels) == ["s", *labels]


@pytest.mark.parametrize("text", ["a" * 32_768, "🙂" * 20_000], ids=["letters", "emoji"])
def test_a_cell_that_is_too_long_says_that_it_was_cut(text):
    data = export.xlsx_bytes({"nodes": pd.DataFrame({"node": [text, "b" * 32_767]})})
    _, cut, whole = (cell.value for cell in openpyxl.load_workbook(io.BytesIO(data)).active["A"])
    assert cut.startswith(text[:16_000]) and cut.endswith(f"this has {len(text):,}]")
    assert len(cut.encode("utf-16-le")) <= 2 * 32_767
    assert whole == "b" * 32_767
