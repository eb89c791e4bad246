"""The console's rules, and what is assumed where its manual is silent."""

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
    "halved-tones",
    "A console's tone is half as long as the tone plan gives, or shorter.",
    "warning",
)

SAME_TONE_PAGE = Assumption(
    "unknown",
    "what the console sends for a capcode with two equal tones. The air model follows "
    "'same_tone', and sends a group call for the total length of both tones.",
)

OTHER_PLANS = Assumption(
    "inferred",
    "the console has the two-tone plan that a page names, numbers the tones as the published "
    "charts do, and offers the same tone lengths as for Plectron pages.",
    presuming(
        "the console gives each capcode the same tones as the published charts",
        Stage.SENDING_A_PUBLISHED_PLAN,
    ),
)


def check(console: ConsoleSettings, scope: Scope) -> None:
    check_chart(console.chart, scope)
    check_inventory(console.inventory, console.chart, scope)
    scope.assume(SAME_TONE_PAGE, any(page.same_tone for page in console.pages.values()))
    scope.assume(OTHER_PLANS, any(page.plan != "plectron" for page in console.pages.values()))


def check_lengths(console: ConsoleSettings, sheet: Sheet, scope: Scope) -> None:
    """Warn at half of the plan's tone length, the shortest that a pager accepts in the model."""
    short = {}
    for name, line in sheet.items():
        usual = plan_named(line.plan).durations
        pairs = zip(line.durations, usual, strict=False)
        if len(line.pitches) == 2 and any(2 * sent <= own for sent, own in pairs):
            owner = ("pages", name) if console.pages[name].durations else ()
            short[owner, line.plan] = listed(line.durations), listed(usual)
    for (owner, plan), (sent_for, made_for) in short.items():
        message = f"the tones last {sent_for}, but {plan} pagers are made for {made_for}"
        help = "make the tones longer, unless you know that the pagers accept such short tones"
        subject = f"{plan} {sent_for}"
        scope.report(HALVED_TONES, (*owner, "durations"), message, help, subject=subject)
