"""The console's rules, what its manual leaves open, and which builds rely on that."""

from promsmith.air.conditions import Stage
from promsmith.diagnostics import Rule
from promsmith.families.commandplus.encoding import Sheet
from promsmith.families.commandplus.settings import ConsoleSettings
from promsmith.kit.paging.inventory import check_inventory
from promsmith.kit.paging.two_tone import check_chart
from promsmith.kit.scope import Assumption, Scope, presuming
from promsmith.prose import listed
from promsmith.signals.plans import plan_named

HALVED_TONES = Rule(
    "halved-tones", "A console's tone lasts half of its plan's length, or less.", "warning"
)

SAME_TONE_PAGE = Assumption(
    "unknown",
    "what the console sends for a capcode that gives one tone twice. The air model sends what "
    "'same_tone' says, and a group call for the length of both tones.",
)

OTHER_PLANS = Assumption(
    "inferred",
    "the console has the two-tone plan that a page names, numbers it as the published charts do, "
    "and offers the tone lengths of its Plectron pages for it.",
    presuming(
        "the console numbers the tone plan as the published charts do",
        Stage.SENDING_A_PUBLISHED_PLAN,
    ),
)


def check(console: ConsoleSettings, scope: Scope) -> None:
    check_chart(console.chart, scope)
    check_inventory(console.inventory, console.chart, scope)
    scope.assume(SAME_TONE_PAGE, any(page.same_tone for page in console.pages.values()))
    scope.assume(OTHER_PLANS, any(page.plan != "plectron" for page in console.pages.values()))


def check_lengths(console: ConsoleSettings, sheet: Sheet, scope: Scope) -> None:
    """Warn at half a plan's length, which is the very least that the model lets a pager take."""
    short = {}
    for name, line in sheet.items():
        usual = plan_named(line.plan).durations
        pairs = zip(line.durations, usual, strict=False)
        if len(line.pitches) == 2 and any(2 * sent <= own for sent, own in pairs):
            owner = ("pages", name) if console.pages[name].durations else ()
            short[owner, line.plan] = listed(line.durations), listed(usual)
    for (owner, plan), (sent_for, made_for) in short.items():
        message = f"the tones last {sent_for}, and {plan} pagers are made for {made_for}"
        help = "lengthen them, unless the pagers are known to be that fast"
        subject = f"{plan} {sent_for}"
        scope.report(HALVED_TONES, (*owner, "durations"), message, help, subject=subject)
