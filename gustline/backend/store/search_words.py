"""Text as words that compare without regard to case or accents, and what it means for one word to find another."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

# Scripts that put no spaces between words, or join words freely: Thai, Lao, Myanmar, Khmer, kana, Han and Hangul.
_UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff"
)
_ASCII_WORD = re.compile("[a-z0-9]+")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_WORD = re.compile(f"[{_UNSPACED}]+|[^ {_UNSPACED}]+")
# Accents, the optional points of Hebrew and Arabic, and selectors of a glyph. Other marks, such as the vowels of
# Devanagari, are a part of the spelling.
_IGNORED = re.compile(
    "[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0640\u064b-\u065f\u0670"
    "\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe0f\ufe20-\ufe2f\U000e0100-\U000e01ef]"
)
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN_LETTERS = {"æ": "ae", "ð": "d", "đ": "d", "ħ": "h", "\u0131": "i", "ł": "l", "ø": "o", "œ": "oe", "þ": "th"}
_APOSTROPHE = re.compile("['\u2019\u02bc]")


@lru_cache(maxsize=20_000)
def _plain(character: str) -> str:
    """What stands for a character in a word. A space parts words."""
    category = unicodedata.category(character)
    if category == "Cf" or _IGNORED.match(character):
        return ""
    if category == "Nd":
        return str(unicodedata.digit(character))
    if category[0] in "LMN" and not _APOSTROPHE.match(character):
        return _PLAIN_LETTERS.get(character, character)
    return " "


def words_in(text: str) -> list[str]:
    if text.isascii():
        return _ASCII_WORD.findall(text.lower())
    # Taking a character apart can give capitals, as № does, and changing its case can give accents, as İ does.
    decomposed = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold())
    return _WORD.findall(unicodedata.normalize("NFC", "".join(map(_plain, decomposed))))


def findable_words(text: str) -> list[str]:
    """The words by which a text is found. "O'Brien" is found by "brien" and by "obrien"."""
    if _APOSTROPHE.search(text):
        return words_in(text) + words_in(_APOSTROPHE.sub("", text))
    return words_in(text)


def is_unspaced(word: str) -> bool:
    return not word.isascii() and bool(_IS_UNSPACED.match(word))


def finds(typed: str, words: Sequence[str]) -> bool:
    """Whether a typed word begins one of the words. In a script without spaces, a word can begin anywhere."""
    if is_unspaced(typed):
        return any(typed in word for word in words)
    return any(word.startswith(typed) for word in words)
