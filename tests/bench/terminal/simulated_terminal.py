"""A People Finder II or Page Center, as sections 7 and 8 of the manual describe it.

It shares no code with promsmith. Where the manual is silent, it takes the harsher reading: an
upload that is cut off stays open for ever, and DONE then saves as much of it as has come.
"""

import re
from typing import NamedTuple

STX, ETX, EOT, ACK, XON, XOFF, NAK, ESC, RS = "\x02\x03\x04\x06\x11\x13\x15\x1b\x1e"
PASSWORD = "86420"

GUARDED = ("SERIAL", "MODE", "RADIO", "AUTODIAL")
ORDER = ("VERSION", *GUARDED, "ID", "PAGER", "GROUP")
NUMBERED = ("SERIAL", "AUTODIAL", "PAGER", "GROUP")


class Model(NamedTuple):
    type: str
    pager: str
    """The pattern of a PAGER line's end, from its format on."""
    database: str


PEOPLE_FINDER = Model(
    "people-finder",
    r"(POC512|POC1200|POC2400|TWO-TONE|ONE-TONE),[YN],[YN],\d+,\d+,\d+,?",
    """
    VERSION,307D51,ENGLISH,1,
    SERIAL,0,0,0,2,0,5,30,60,90,0,
    SERIAL,1,0,0,2,0,5,30,60,90,0,
    MODE,1,0,1,1,10,1,1,1,
    RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,2,50,2,20,
    AUTODIAL,0,5550100,
    AUTODIAL,1,,
    ID,N0CALL,
    PAGER,2,ALPHA,1600,POC512,N,Y,0,0,0,
    PAGER,7,NUMERIC,7000,POC1200,N,Y,0,0,0,
    PAGER,700,ALPHA,1,POC512,Y,Y,255,255,31,
    GROUP,2,700,2,,2,7
    """,
)
PAGE_CENTER = Model(
    "page-center",
    r"(POC512|POC1200|POC2400|TWO-TONE|GROUP-TONE|),[YN],[YN],\d+,\d+,?",
    """
    VERSION,306D1,1,
    SERIAL,0,0,0,2,0,5,30,60,90,0,
    SERIAL,1,0,0,2,0,5,30,60,90,0,
    MODE,1,0,1,1,10,1,1,
    RADIO,6250,462850000,-1,0,6250,462850000,-1,0,0,2,
    AUTODIAL,0,5550100,
    AUTODIAL,1,,
    PAGER,2,ALPHA,1600,POC512,N,Y,0,0,
    PAGER,7,NUMERIC,7000,POC1200,N,Y,0,0,
    PAGER,700,ALPHA,1,,Y,Y,0,0,
    GROUP,2,700,2,,2,7
    """,
)


def keyed(lines):
    def key(line):
        name, number, *_ = line.split(",")
        return name, int(number) if name in NUMBERED else 0

    return {key(line): line for line in lines}


class SimulatedTerminal:
    """Text goes in through `hear`, which returns the answer."""

    def __init__(self, model=PEOPLE_FINDER, **traits):
        self.model = model
        self.flash = keyed(model.database.split())
        self.protocol = "tap"
        self.password = PASSWORD
        self.echoes = False
        self.prompt_end = ""
        self.line_end = "\r"
        self.answers_each_block = False
        """As standard TAP does. The manual's table has answers only at the end of a session."""
        self.log_on_naks = 0
        self.block_naks = 0
        self.log_on_prompts = 0
        """How many log-ons it misses, and answers with ID= again."""
        self.echoes_controls = True
        self.script = []
        """For the next blocks: the answer to each, its session's last words, and if it is sent."""
        vars(self).update(traits)
        self.lines = []
        self.pages = []
        self.saves = 0
        self.draft = None
        """The database so far, while an upload is open."""
        self._typed = ""
        self._has_refused = self._unlocked = False
        self._session = self._last_words = None
        self._comp_pager = None

    def dump(self):
        keys = sorted(self.flash, key=lambda key: (ORDER.index(key[0]), key[1]))
        return "".join(line + self.line_end for line in ("DB1", *map(self.flash.get, keys), "DONE"))

    def hear(self, character):
        if character == "\n":
            return ""
        echo = character if self.echoes or self.protocol != "tap" else ""
        if character < " " and character != "\r" and not self.echoes_controls:
            echo = ""
        in_block = self._typed.startswith(STX) and ETX not in self._typed
        if character != "\r" or in_block:
            self._typed += character
            return echo
        line, self._typed = self._typed, ""
        self.lines.append(line)
        return echo + self.answer(line)

    def answer(self, line):
        if self.protocol != "tap":
            return self._comp(line)
        if self.draft is not None or line == "DB1":
            return ("OK>" if self._upload(line) else "ER>") + self.prompt_end
        if self._session is not None:
            return self._tap(line)
        if line == f"{ESC}SDB":
            return self.dump()
        if line == f"{ESC}PG1":
            if self.log_on_prompts:
                self.log_on_prompts -= 1
                return "ID="
            if self.log_on_naks:
                self.log_on_naks -= 1
                return f"\r{NAK}\r"
            self._session = []
            return f"\r{ACK}\r{ESC}[p\r"
        return "" if line else "ID="

    def _upload(self, line):
        if self.draft is None:
            self.draft, self._has_refused, self._unlocked = dict(self.flash), False, False
        elif line == "DONE":
            if not self._has_refused:
                self.flash = self.draft
                self.saves += 1
            self.draft = None
        elif not self._record(line):
            self._has_refused = True
            return False
        return True

    def _record(self, line):
        name = line.split(",")[0]
        if line in ("ERASEDATABASE", "ERASEGROUPS"):
            erased = ("GROUP", "PAGER") if line == "ERASEDATABASE" else ("GROUP",)
            self.draft = {key: record for key, record in self.draft.items() if key[0] not in erased}
        elif name == "PASSWORD":
            self._unlocked = line == f"PASSWORD,{self.password},"
        elif not self._is_valid(name, line):
            return False
        elif name in ("PAGER", "GROUP") or (name in GUARDED and self._unlocked):
            self.draft |= keyed([line])
        return True

    def _is_valid(self, name, line):
        if name == "PAGER":
            start = r"PAGER,\d{1,3},(ALPHA|NUMERIC|TONE|ALERT|VOICE|PATCH),\d+,"
            return re.fullmatch(start + self.model.pager, line)
        if name == "GROUP":
            group = re.fullmatch(r"GROUP,\d+,\d+,(\d+),((,\d+)*)", line)
            return group and int(group[1]) == group[2].count(",")
        return name in (*ORDER, "KEY")

    def _tap(self, line):
        if line == EOT:
            results, self._session = self._session, None
            if self._last_words is not None:
                words, self._last_words = self._last_words, None
                return words
            failed = not all(results) and not self.answers_each_block
            status = f"Invalid Page Entered\r\r{RS}\r" if failed else "Pages Accepted\r"
            return f"{status}PAGING EXCHANGE DISCONNECT\r{ESC}{EOT}"
        block = re.fullmatch(f"({STX}(\\d+)\r([^\r]*)\r{ETX})(...)", line)
        digits = block and f"{sum(block[1].encode()) % 4096:03x}"
        checksum = digits and digits.translate(str.maketrans("abcdef", ":;<=>?"))
        if not block or block[4] != checksum or len(line) + 1 > 255 or self.block_naks:
            self.block_naks = max(self.block_naks - 1, 0)
            return f"{NAK}\r"
        if self.script:
            answer, self._last_words, is_sent = self.script.pop(0)
            self.pages += [(block[2], block[3])] * is_sent
            return answer
        known = ("PAGER", int(block[2])) in self.flash
        self._session.append(known)
        self.pages += [(block[2], block[3])] * known
        return f"{ACK if known else RS}\r" if self.answers_each_block else ""

    def _comp(self, line):
        if self.protocol == "comp1":
            self.pages.append(("0", line))
        elif self._comp_pager is None:
            self._comp_pager = line
        else:
            self.pages.append((self._comp_pager, line))
            self._comp_pager = None
        return ""
