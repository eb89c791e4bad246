"""Finds contacts by number, name, capcode or serial number."""

import re
import unicodedata

from promsmith.air.directory import canonical
from promsmith.diagnostics import UNDEFINED, InputError
from promsmith.prose import did_you_mean, quoted
from promsmith.review.who.contacts import Contact


def find(contacts: list[Contact], query: str) -> list[Contact]:
    """Return the exact matches, or else partial matches of names, or raise `InputError`."""
    wanted, words = canonical(query), _words(query)
    found = [
        contact
        for contact in contacts
        if wanted in _codes(contact) or (words and words in map(_words, _names(contact)))
    ]
    # A number that is only similar belongs to somebody else.
    is_name = any(character.isalpha() for character in query)
    if not found and is_name:
        found = [contact for contact in contacts if _is_named_with(contact, words)]
    if found:
        return found
    help = "omit the search word to see the whole directory"
    if not any(character.isdigit() for character in query):
        names = {name.lower() for contact in contacts for name in _names(contact) if name}
        help = did_you_mean(query, sorted(names), help)
    message = f"nothing in the directory has the number, name, capcode or serial {quoted(query)}"
    raise InputError(UNDEFINED, message, help)


def _codes(contact: Contact) -> set[str]:
    codes = (contact.number, contact.address, contact.serial)
    return {canonical(code) for code in (*codes, *contact.sent_codes, *contact.own_codes) if code}


def _names(contact: Contact) -> list[str]:
    is_in_a_terminal = contact.kind in ("group", "pager", "spare")
    return [contact.name] if is_in_a_terminal else [contact.name, contact.device, contact.unit]


def _words(text: str) -> list[str]:
    """Split a name into words, so that case, accents and punctuation make no difference."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _is_named_with(contact: Contact, words: list[str]) -> bool:
    """Tell whether each word is in the contact's names. A word with a digit must match whole."""
    own = _words(" ".join(_names(contact)))
    return all(
        any(word in other for other in own) if word.isalpha() else word in own for word in words
    )
