"""Whether two ways of writing a currency can mean the same one. kboost converts nothing."""

import re
import unicodedata
from collections.abc import Mapping

# The ISO codes that each sign or word can stand for.
_MEANINGS = {
    "$ DOLLAR DOLLARS": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU BRL DOP JMD TTD NAD",
    "€ EURO EUROS": "EUR",
    "£ POUND POUNDS": "GBP EGP",
    "¥": "JPY CNY",
    "円": "JPY",
    "元 圆 RMB CN¥": "CNY",
    "₩ 원": "KRW",
    "₹": "INR",
    "RS": "INR PKR LKR NPR",
    "KR": "SEK NOK DKK ISK",
    "SKR": "SEK",
    "NKR": "NOK",
    "DKR": "DKK",
    "FR SFR": "CHF",
    "₽ Р РУБ": "RUB",
    "₴ ГРН": "UAH",
    "₺ TL": "TRY",
    "R$": "BRL",
    "A$": "AUD",
    "C$": "CAD",
    "S$": "SGD",
    "MX$": "MXN",
    "NT$": "TWD",
    "R": "ZAR",
    "RP": "IDR",
    "RM": "MYR",
    "S/": "PEN",
    "ZŁ": "PLN",
    "KČ": "CZK",
    "FT": "HUF",
    "LEI": "RON",
    "ЛВ": "BGN",
    "₪": "ILS",
    "₦": "NGN",
    "₱": "PHP",
    "₫": "VND",
    "฿": "THB",
    "৳": "BDT",
    "₸": "KZT",
    "₵": "GHS",
}
_CODES = {sign: set(codes.split()) for signs, codes in _MEANINGS.items() for sign in signs.split()}


def clashing_pair(currencies: Mapping[str, str]) -> tuple[str, str] | None:
    """Find two texts whose currencies cannot be the same. A text without one agrees with all.

    >>> clashing_pair({"$10": "$", "12 USD": "USD", "7": ""}) is None
    True
    >>> clashing_pair({"$10": "$", "EUR 12": "EUR"})
    ('$10', 'EUR 12')
    """
    examples: dict[str, str] = {}
    for text, currency in currencies.items():
        if not currency or currency in examples:
            continue
        for earlier, example in examples.items():
            if not _possible_codes(currency) & _possible_codes(earlier):
                return example, text
        examples[currency] = text
    return None


def _possible_codes(currency: str) -> set[str]:
    written = unicodedata.normalize("NFKC", currency).upper().rstrip(".")
    if written in _CODES:
        return _CODES[written]
    if code := re.search(r"[A-Z]{3}", written):  # as in "USD" or "$USD"
        return {code[0]}
    if country := re.fullmatch(r"([A-Z]{2})\$|\$([A-Z]{2})", written):  # US$ is USD
        return {(country[1] or country[2]) + "D"}
    return {written}
