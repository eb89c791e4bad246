"""Recognises the dates that a spreadsheet makes of entries such as `2/3/4`."""

import re

_DAY = r"(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = r"(?:0?[1-9]|1[0-2])"
_CENTURY_YEAR = r"(?:19|20)[0-9]{2}"
_YEAR = rf"(?:{_CENTURY_YEAR}|[0-9]{{2}})"
_MONTH_NAME = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
_FORMS = (
    rf"(?:{_DAY}[-/.]{_MONTH}|{_MONTH}[-/.]{_DAY})[-/.]{_YEAR}",
    rf"{_CENTURY_YEAR}[-/.]{_MONTH}[-/.]{_DAY}",
    rf"{_DAY}(?:-|\. ?){_MONTH_NAME}(?:[- ]{_YEAR})?",
    rf"{_MONTH_NAME}-[0-9]{{1,2}}",
)
_DATE = rf"(?i)(?:{'|'.join(_FORMS)})(?:[ T][0-9]{{1,2}}:[0-9:]+(?: [AP]M)?)?"


def looks_like_date(text: str) -> bool:
    """Tell whether a spreadsheet could have written this text as a date.

    `2/3` and `2/3/4` do not count as dates.
    """
    return re.fullmatch(_DATE, text.strip()) is not None
