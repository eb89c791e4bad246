"""Reads a TAP terminal's replies: their text and their signals, without any echo."""

import re
from dataclasses import dataclass, field

from promsmith.bench.terminal.serial_link import Link

STX, ETX, EOT, ACK, NAK, ESC, RS = "\x02\x03\x04\x06\x15\x1b\x1e"
PROMPT, GO_AHEAD, HANG_UP = "ID=", f"{ESC}[p", ESC + EOT

# ACK, NAK and RS each come just before a line end. The same byte in noise usually does not.
_PIECE = re.compile(
    rf"(?P<text>[^\r\n]*?)"
    rf"(?:(?P<signal>{PROMPT}|{ESC} ?\[p|{HANG_UP}|[{ACK}{NAK}{RS}](?=[\r\n]))|[\r\n])"
)
_NOT_TEXT = re.compile(r"[^\t -~]")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_CODE = re.compile(r"[? ]*([125]\d\d)(?!\d)")
_WORD = re.compile(r"[A-Za-z][a-z]{3}|[A-Z]{4}")
_ACCEPTED = re.compile(r"(?i)(?:2\d\d\s*)?Pages Accepted\.?")
_REFUSED = re.compile(r"(?i)invalid|not accepted")
_NEGATIVE = re.compile(
    r"(?i)\b(?:no|not|none|cannot|0 pages?|bad|wrong|busy|full|lost|later|barred|denied|illegal"
    r"|inactive|disabled|(?:reject|refus|declin|fail|err|abort|cancel|discard|drop|ignor)\w*"
    r"|un(?:known|able|available|defined|deliver|sent|success)\w*)\b|n't\b"
)
_NOTHING_WRONG = re.compile(r"(?i)\b(?:no|0) (?:errors?|failures?|more)\b")
_LONGEST_LINE = 80
_CUT_SHORT, _TRY_LATER = "214", "512"


@dataclass
class Reply:
    """What the unit has replied since the last text was sent."""

    words: list[str] = field(default_factory=list)
    signals: list[str] = field(default_factory=list)
    unsure: list[str] = field(default_factory=list)
    """Signals that may be noise, or the answer to something else. They do not prove success."""
    unsure_words: list[str] = field(default_factory=list)
    """Lines that may be part of an echo. They do not prove success either."""
    is_logging_off: bool = False

    @property
    def codes(self) -> list[str]:
        return [found[1] for line in self.words if (found := _CODE.match(line))]

    @property
    def says_accepted(self) -> bool:
        return any(map(_ACCEPTED.fullmatch, self.words))

    @property
    def says_refused(self) -> bool:
        """Tell whether there is a 5xx code, or a refusal in a line that has no code."""
        uncoded = (line for line in self.words if not _CODE.match(line))
        return any(code[0] == "5" for code in self.codes) or any(map(_REFUSED.search, uncoded))

    @property
    def suggests_failure(self) -> bool:
        """Tell whether anything in the reply may mean a failure. Each unit has its own wording."""
        return RS in self.unsure or any(map(_is_negative, self.words + self.unsure_words))

    @property
    def says_cut_short(self) -> bool:
        return _CUT_SHORT in self.codes

    @property
    def says_try_later(self) -> bool:
        return _TRY_LATER in self.codes


def _is_negative(line: str) -> bool:
    if code := _CODE.match(line):
        return code[1][0] == "5"
    return bool(_REFUSED.search(line) or _NEGATIVE.search(_NOTHING_WRONG.sub("", line)))


class Conversation:
    """Sends to a TAP terminal, and reads its replies. Its methods raise `InputError`."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.words: list[str] = []
        """Every line that the unit has replied."""
        self._last_sent = self._all_sent = self._line_before = ""
        self._in_echoed_block = False

    def send(self, text: str) -> None:
        self.link.send(text)
        self._last_sent = _letters(text)
        self._all_sent += self._last_sent

    def listen(self, reply: Reply, until: tuple[str, ...], seconds: float) -> str | None:
        """Add input to `reply` until one of these signals comes. Return the signal, or None."""
        due = self.link.idle_at() + seconds
        while (left := due - self.link.idle_at()) > 0:
            if not (piece := self.link.expect(_PIECE, left, _LONGEST_LINE)):
                break
            if (signal := self._sort(piece, reply)) in until:
                return signal
        return None

    def _sort(self, piece: re.Match[str], reply: Reply) -> str:
        """Add a piece's words and signal to the reply, unless they are echo. Return the signal."""
        text, signal = piece["text"], (piece["signal"] or "").replace(" ", "")
        is_echo = self._in_echoed_block or STX in text
        # A control signal also ends an echo whose ETX was lost: no message can contain one.
        self._in_echoed_block = is_echo and ETX not in text and signal in ("", PROMPT)
        line = _NOT_TEXT.sub("", text).strip()
        if signal == PROMPT and (is_echo or self._was_sent(line + PROMPT)):
            self._line_before = line + PROMPT
            return ""
        if not is_echo:
            reply.unsure += (control for control in (NAK, RS) if control in text)
            self._add_words(text, line, reply)
        self._line_before = line or self._line_before
        if signal == ACK and reply.is_logging_off:
            reply.unsure.append(signal)
        elif signal:
            reply.signals.append(signal)
        return signal

    def _add_words(self, text: str, line: str, reply: Reply) -> None:
        """Add a line unless it is noise. Each byte that is not ASCII is shown as `?`."""
        shown = _NOT_TEXT.sub("", _NOT_ASCII.sub("?", text)).strip()
        if not line or not (text.isascii() or _CODE.match(shown) or _WORD.search(line)):
            return
        if not self._was_sent(line):
            reply.words.append(shown)
            self.words.append(shown)
        elif not self._continues_echo(line):
            # Our message contains these words, but a real answer could contain them too.
            reply.unsure_words.append(shown)

    def _was_sent(self, text: str) -> bool:
        """Tell whether this may be an echo from a unit that leaves control characters out.

        After the next text is sent, an echo is recognised together with the line before it.
        """
        return self._continues_echo(text) or _letters(text) in self._last_sent

    def _continues_echo(self, text: str) -> bool:
        return bool(self._line_before) and _letters(self._line_before + text) in self._all_sent


def _letters(text: str) -> str:
    """Return what any echo keeps of a text, whatever it does with tabs and control characters."""
    return re.sub("[^!-~]", "", text)
