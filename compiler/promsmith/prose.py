"""Helpers that put names, counts and lists into the words of a message."""

import re
from collections.abc import Collection, Iterable

from promsmith.sharing import shared

_SPACES_AND_PUNCTUATION = re.compile(r"[^\w#]|_")
_NEGATED = re.compile(r"(?:in|un|non|not|no|de|dis)[-_ ]?(.+)")


def nearest_word(word: str, known: Iterable[str]) -> str:
    """Return the known word that `word` is probably a misspelling of, or an empty string.

    A word with a different number is never offered, since it names another pager, radio or channel.
    """
    from difflib import get_close_matches  # imported only when a build fails

    word = word.lower()
    choices = [choice for choice in known if not (_negates(word, choice) or _negates(choice, word))]
    numbers = _numbers_in(word)
    same_numbers = [choice for choice in choices if _numbers_in(choice) == numbers]
    if found := get_close_matches(word, same_numbers, n=1):
        return found[0]
    # A word without its number, such as `alcatel`, is completed if only one choice fits.
    found = [] if numbers else get_close_matches(word, choices, n=2)
    return found[0] if len(found) == 1 else ""


def _numbers_in(word: str) -> list[str]:
    return [number.lstrip("0") for number in re.findall("[0-9]+", word)]


def _negates(word: str, other: str) -> bool:
    """Tell whether a word is the opposite of the other, like `inactive`, and so is not a typo."""
    found = _NEGATED.fullmatch(word)
    return found is not None and found[1][:4] == other[:4] and word[:3] != other[:3]


def misspelling_of(word: str, known: Iterable[str]) -> str:
    """Return the only known word that is one typo away from `word`, or an empty string.

    This is stricter than `nearest_word`. Use it where a wrong hint would still compile. The first
    letter and all digits must match.
    """
    from difflib import SequenceMatcher

    def is_close(choice: str) -> bool:
        if choice[:1] != word[:1] or re.findall("[0-9]", choice) != re.findall("[0-9]", word):
            return False
        same = sum(
            block.size for block in SequenceMatcher(None, word, choice).get_matching_blocks()
        )
        return same > 1 and max(len(word), len(choice)) - same <= (1 if len(choice) < 8 else 2)

    close = [str(choice) for choice in known if is_close(choice)]
    return close[0] if len(close) == 1 else ""


@shared
def squashed(text: str) -> str:
    """Return `pagerno` for `Pager No.`, to compare words without case, spaces or punctuation."""
    small = text.lower()
    return small if small.isalnum() else _SPACES_AND_PUNCTUATION.sub("", small) or text


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """Suggest the nearest known word, or else say `otherwise`, or else list the choices."""
    choices = list(known)
    if meant := nearest_word(word, choices):
        return f"did you mean '{meant}'?"
    return otherwise or (f"choose from {listed(choices, 'or', 12)}" if choices else "")


def listed(items: Iterable[object], conjunction: str = "and", most: int | None = None) -> str:
    """Join items as `a, b and c`, or as `a, b and 7 more` if there are more than `most`."""
    words = [str(item) for item in items]
    if most is not None and len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if words[1:] else "".join(words)


def in_ranges(numbers: Iterable[int], most: int = 12) -> str:
    """Join numbers as `2, 5-9 and 12`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][-1] + 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    ranges = ["-".join(map(str, run)) for run in runs]
    return listed(ranges if len(ranges) <= most else [*ranges[:most], "others"])


def in_lines(numbers: Collection[int]) -> str:
    return f"{'line' if len(numbers) == 1 else 'lines'} {in_ranges(numbers)}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def quoted(text: str) -> str:
    """Quote a user's text for a message: on one line, and short enough to read."""
    return f"'{printable(text if len(text) <= 60 else text[:57] + '...')}'"


def printable(text: str) -> str:
    """Escape a text's control characters, so that it cannot control a terminal or printer."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
