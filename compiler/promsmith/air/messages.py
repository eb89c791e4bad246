"""Whether a page's text can be read on a pager."""

from promsmith.air.answers import Answer, Unknown
from promsmith.diagnostics import InputError
from promsmith.reasons import Reason
from promsmith.signals import pocsag
from promsmith.signals.pocsag import Content

_SENT_AS: dict[Content, str] = {
    "tone": "the page to this pager has no text",
    "numeric": "the page to this pager can have digits only",
    "alpha": "the text has a character that POCSAG cannot send",
}


def fits(content: Content, text: str) -> bool:
    """Tell whether this kind of page or display supports every character of a text."""
    try:
        pocsag.check_message(content, text.replace("\t", "\r"))
    except InputError:
        return False
    return True


def why_not_shown(text: str, content: Content, display: Content | None = None) -> str:
    """Say why a text that is sent as `content` certainly cannot be read, or return nothing."""
    if not fits(content, text):
        return _SENT_AS[content]
    if text and display == "tone":
        return "the pager has no display"
    if text and (content, display) == ("alpha", "numeric"):
        return "the page is alpha, but the pager's display is numeric"
    return ""


def can_show(text: str, content: Content, display: Content | None) -> Answer:
    if why_not_shown(text, content, display):
        return False
    if text and display is None:
        return Unknown(
            Reason("unlisted-display", "the inventory does not give the pager's 'display'")
        )
    if text and display != content:
        return Unknown(
            Reason(
                "digits-on-alpha",
                "the page is numeric, and it is unknown whether the alpha display can show it",
            )
        )
    return True
