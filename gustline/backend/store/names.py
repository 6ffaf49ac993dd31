"""When one engineer's name could be taken for another's."""

import re
import unicodedata
from difflib import SequenceMatcher

# Cyrillic and Greek letters whose capitals are printed like Latin ones.
_LOOKALIKES = str.maketrans("авекмнорстухіјѕαβεζηικμνορτυχ", "abekmhopctyxijsabezhikmnoptyx")
_CONFUSED = {"rn": "m", "vv": "w", "1": "l", "i": "l", "0": "o"}
_TITLES = {"mr", "mrs", "ms", "dr", "prof", "ing", "eng", "jr", "sr", "pe", "se", "peng", "ceng", "cpeng", "phd"}
_CLOSE = 0.8  # the share of two words' letters that must agree


def plain(text: str) -> str:
    """The text's letters and digits, without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_LOOKALIKES)
    return "".join(letter for letter in letters if letter.isalnum() and unicodedata.category(letter) != "Lm")


def could_pass_for(other: str, name: str) -> bool:
    """Whether a reader could take `other` for `name`.

    It can if it has the first and the last word, in any order and with a letter or two amiss, or the last with the
    first's initial. Titles and middle names do not count.
    """
    words = _words(name)
    others = _words(other)
    proper = [word for word in words if not _is_initial(word)] or words
    if not proper:
        return not others
    first = proper[0]
    last = proper[-1]
    if "".join(others) in ("".join(words), first + last):
        return True
    if not _is_among(last, others):
        return False
    is_surname_alone = len([word for word in others if not _is_initial(word)]) == 1
    return _is_among(first, others) or (is_surname_alone and first[0] in others)


def _words(name: str) -> list[str]:
    words = []
    for part in re.split(r"[\s,]+", name):
        word = plain(part)
        if word and word not in _TITLES:
            words.append(_as_it_looks(word))
    return words


def _as_it_looks(word: str) -> str:
    if word.isdigit():
        return word
    for written, read in _CONFUSED.items():
        word = word.replace(written, read)
    return word


def _is_initial(word: str) -> bool:
    return len(word) == 1 and word.isascii() and word.isalpha()


def _is_among(word: str, others: list[str]) -> bool:
    return any(SequenceMatcher(None, word, other).ratio() >= _CLOSE for other in others)
