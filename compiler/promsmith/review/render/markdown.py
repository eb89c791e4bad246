"""A diff as Markdown that is short enough for a pull request comment."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import add

from promsmith.prose import counted, listed, printable
from promsmith.review.diff.changes import SiteChanges
from promsmith.review.render.items import Item, chapters
from promsmith.review.render.text import NO_CHANGES, errors_of, not_compared

_LONGEST_COMMENT = 60_000
"""In bytes. GitHub takes 65,536 characters."""
_MOST_SITES = 30
_LONGEST_PART = 1_500
"""The most characters in an item's names, in its sentence or in one of its lines."""
_LEFT_OUT = "{} more do not fit here; run `promsmith diff`."
_RESERVE = len(_LEFT_OUT) + 20
_MARKUP = re.compile(r"[\\`*_\[\]<>|~&#@$!:]|(?<=www)\.")


@dataclass(frozen=True)
class _CommentPart:
    heading: str
    items: Sequence[Item] = ()


def sites_as_markdown(sites: Sequence[SiteChanges], with_bytes: bool) -> str:
    notable = [site for site in sites if _is_notable(site)]
    if not notable:
        return NO_CHANGES
    if len(notable) > _MOST_SITES:
        notable.sort(key=lambda site: not _loses_a_member(site))
    sections = [
        section for site in notable[:_MOST_SITES] for section in _sections(site, with_bytes)
    ]
    if rest := [site.name for site in notable[_MOST_SITES:]]:
        heading = (
            f"*{counted(len(rest), 'more site')} changed, but there is no space for the diff:*"
        )
        sections.append(_CommentPart(f"{heading} {_escaped(listed(rest))}"))
    if same := [site.name for site in sites if not _is_notable(site)]:
        sections.append(_CommentPart(f"Unchanged: {_escaped(listed(same))}."))
    space = _LONGEST_COMMENT - sum(_size(section.heading) + 2 + _RESERVE for section in sections)
    # Removed group members get space first. The other items share the rest.
    first = _shares(
        [_space_needed(item for item in part.items if item.is_lost_member) for part in sections],
        space,
    )
    needs = [_space_needed(part.items) - given for part, given in zip(sections, first, strict=True)]
    shares = map(add, first, _shares(needs, space - sum(first)))
    parts = (
        "\n".join([part.heading, "", *_blocks_that_fit(part.items, share)]).rstrip()
        for part, share in zip(sections, shares, strict=True)
    )
    return "\n\n".join(parts)


def _is_notable(site: SiteChanges) -> bool:
    return bool(site.faults or site.changes or site.changes.broken or site.changes.notices)


def _loses_a_member(site: SiteChanges) -> bool:
    found = chapters(site.changes, with_bytes=False, in_short=True)
    return any(item.is_lost_member for items in found.values() for item in items)


def _space_needed(items: Iterable[Item]) -> int:
    return sum(_size(_block(item)) for item in items)


def _sections(site: SiteChanges, with_bytes: bool) -> list[_CommentPart]:
    found = chapters(site.changes, with_bytes, in_short=True)
    if site.faults:
        found = {not_compared(site): [Item("", error) for error in errors_of(site)]}
    title = [_CommentPart(f"## {_escaped(site.name)}")] if site.name else []
    title += (_CommentPart(_escaped(notice)) for notice in site.changes.notices)
    if not found:
        title.append(_CommentPart(NO_CHANGES))
    return title + [_CommentPart(f"### {heading}", items) for heading, items in found.items()]


def _shares(needs: list[int], space: int) -> list[int]:
    """Share the space evenly. Space that a short chapter does not need goes to longer ones."""
    shares = [0] * len(needs)
    for done, index in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        shares[index] = min(needs[index], space // (len(needs) - done))
        space -= shares[index]
    return shares


def _blocks_that_fit(items: Sequence[Item], space: int) -> list[str]:
    """Format the items that fit. Removed members come first, and detail lines come last."""
    if _space_needed(items) <= space:
        return list(map(_block, items))
    members = [item for item in items if item.is_lost_member]
    if 0 < len(members) < len(items) and _space_needed(members) <= space:
        others = [item for item in items if not item.is_lost_member]
        return [*map(_block, members), *_blocks_that_fit(others, space - _space_needed(members))]
    items = sorted(items, key=lambda item: not item.is_lost_member)
    shown = []
    for item in items:
        size = _size(_block(item, most_lines=0))
        if size > space:
            break
        space -= size
        shown.append(item)
    needs = [sum(map(_size, map(_line, item.lines))) for item in shown]
    blocks = []
    for item, share in zip(shown, _shares(needs, space), strict=True):
        count = 0
        while count < len(item.lines) and (share := share - _size(_line(item.lines[count]))) >= 0:
            count += 1
        blocks.append(_block(item, count))
    left = len(items) - len(shown)
    return blocks + ([f"- *{_LEFT_OUT.format(left)}*"] if left else [])


def _block(item: Item, most_lines: int | None = None) -> str:
    who = f"**{_escaped(item.who)}**: " if item.who else ""
    lines = [f"- {who}{_escaped(item.text)}".rstrip()]
    if item.lines:  # indented rather than fenced, so that no text can end the block
        shown = list(item.lines[:most_lines])
        if left := len(item.lines) - len(shown):
            shown.append(_LEFT_OUT.format(left))
        lines += ["", *map(_line, shown), ""]
    return "\n".join(lines)


def _line(text: str) -> str:
    return f"      {_cut(printable(text))}"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_PART else f"{text[:_LONGEST_PART]}... (cut short)"


def _size(text: str) -> int:
    return len(text.encode()) + 1


def _escaped(text: str) -> str:
    """Escape a text, so that a name cannot become markup, a link, an emoji or a mention."""

    def escape(match: re.Match[str]) -> str:
        harmless = match[0] == ":" and match.string[match.end() : match.end() + 1] in ("", " ")
        if harmless or match.string[match.start() - 1 : match.end() + 1] == "-> ":
            return match[0]
        # GitHub looks for mentions and issue numbers after it has removed backslashes.
        return {"<": "&lt;", "@": "@&#8203;", "#": "\\#&#8203;"}.get(match[0], f"\\{match[0]}")

    return _MARKUP.sub(escape, _cut(printable(text)))
