"""Bytes in any encoding and with any line end, as UTF-8 with line feeds."""

import codecs
import re
import unicodedata
from itertools import islice, pairwise

from kboost.io.source import Content
from kboost.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# In order of preference, each with its name and the commonest letters beyond ASCII in its texts.
_CODE_PAGES = {
    "cp1252": ("Western European", "àáâãäåæçèéêëíîïñóôõöøùúûüßœšž"),
    "cp1250": ("Central European", "áäąćčďéęěíłńňóöőřśšşťţúůüűýźżžăâî"),
    "cp1254": ("Turkish", "çğıöşü"),
    "mac-roman": ("Mac", "àáâãäåæçèéêëíîïñóôõöøùúûüß"),
    "cp850": ("DOS", "àáâãäåæçèéêëíîïñóôõöøùúûüß"),
    "cp1251": ("Cyrillic", "оеаинтсрвлкмдпуяьігбйч"),
    "cp1253": ("Greek", "αοιετσνηυρπκμλςάέίόήγδω"),
    "cp1255": ("Hebrew", "יוהלארמבתנשעדםן"),
    "cp1256": ("Arabic", "اليمونربتدعسفهةح"),
    "cp932": ("Japanese", ""),
    "gb18030": ("Chinese", ""),
    "cp949": ("Korean", ""),
    "cp950": ("Traditional Chinese", ""),
}
# The first bytes of the common characters of each double-byte code page.
_COMMON_LEADS = {
    "cp932": range(0x81, 0x99),
    "gb18030": range(0xB0, 0xD8),
    "cp949": range(0xB0, 0xC9),
    "cp950": range(0xA4, 0xC7),
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][\x40-\x7e\x80-\xff]*")
_FENCED = re.compile(rb"```\w*\n(.*\n)```\s*", re.DOTALL)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def utf8_text(content: Content) -> bytes:
    """Adds a note to `content` where the encoding had to be guessed."""
    data = content.data
    if not data.isascii() or b"\0" in data[:4096]:
        data = _decode(content).replace("\ufeff", "").encode("utf-8", "replace")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"_" in data:  # Excel's carriage return, as other programs pass it on
        data = data.replace(b"_x000D_", b"")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if fenced := _FENCED.fullmatch(data):  # pasted from Markdown
        data = b"\n" + fenced[1]
    if len(_CONTROL.findall(data[:4096])) > 2:
        raise InputError("It is not text, nor a binary format that kboost reads.")
    if (zero := data.find(b"\0")) >= 0:
        raise InputError(f"Line {line_at(data, zero)} holds a zero byte: the file is damaged.")
    if not data or data.isspace():
        raise InputError("The file is empty.")
    return data


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def _decode(content: Content) -> str:
    data = content.data
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:4096])
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if not encoding and (declared := _as_declared(data)):
            return declared
        if encoding or _is_damaged_utf8(data):
            raise InputError(
                f"Line {line_at(data, error.start)} is not valid {(encoding or 'utf-8').upper()}, "
                "as the rest is: the file is damaged or mixes encodings."
            ) from None
    words = list(dict.fromkeys(m[0] for m in islice(_FOREIGN_WORD.finditer(data), 2000)))[:300]
    for encoding in sorted(_CODE_PAGES, key=lambda encoding: _oddness(words, encoding)):
        try:
            text, example = data.decode(encoding), words[0].decode(encoding, "replace")
        except UnicodeDecodeError:
            continue
        content.notes.append(
            f"The file is not UTF-8. It is read as {_CODE_PAGES[encoding][0]} ({encoding}), which "
            f"gives {example[:40]!r}. If that looks wrong, save it as UTF-8."
        )
        return text
    raise InputError("The file's encoding is unknown. Save it as UTF-8.")


def _as_declared(data: bytes) -> str | None:
    declared = _DECLARED.match(data)
    try:
        return data.decode(declared[1].decode()) if declared else None
    except (LookupError, ValueError):
        return None


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) < max(2, len(start) // 20) or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_damaged_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good >= 2 * bad


def _oddness(words: list[bytes], encoding: str) -> float:
    """How unlike real names these words are in this code page.

    General detectors need running text, and misjudge a list with a few accented names.
    """
    try:
        texts = [word.decode(encoding) for word in words]
    except UnicodeDecodeError:
        return float("inf")
    odd = 0.0
    for text in texts:
        odd += sum(_odd_letter(letter, encoding) for letter in text if not letter.isascii())
        odd += sum(_odd_pair(a, b) for a, b in pairwise(text) if not (a + b).isascii())
    return odd


def _odd_letter(letter: str, encoding: str) -> float:
    if encoding in _COMMON_LEADS:
        code = letter.encode(encoding, "replace")
        if letter in "àáèéêìíòóùúü":  # as in pinyin
            return 1.2
        low_tail = encoding in ("gb18030", "cp949") and code[-1] < 0xA1
        common = len(code) == 2 and code[0] in _COMMON_LEADS[encoding] and not low_tail
        return (0.2 if encoding == "cp949" else 0.3) if common else 3
    if letter.lower() in _CODE_PAGES[encoding][1] or letter in "’‘“”–—…€£°\xa0İ":
        return 0 if letter.islower() else 0.4
    return 1 if letter.isalpha() else 2.5


def _odd_pair(first: str, second: str) -> float:
    if not (first.isalpha() and second.isalpha()):
        return 0
    latin = [unicodedata.name(letter, "").startswith("LATIN") for letter in (first, second)]
    if latin[0] != latin[1] or (first.islower() and second.isupper()):
        return 3
    return 0.7 if all(latin) and not first.isascii() and not second.isascii() else 0
