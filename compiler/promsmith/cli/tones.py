import re
from collections.abc import Iterator
from typing import Annotated

import typer

from promsmith.cli.completion import plan_names
from promsmith.cli.messages import say
from promsmith.prose import listed, quoted
from promsmith.signals import plans
from promsmith.signals.tones import USUAL_TOLERANCE
from promsmith.units import Pitch

_HERTZ = re.compile(r"([0-9]{1,5}(?:[.,][0-9]{1,6})?) ?(?:hz)?", re.IGNORECASE)


def command(
    plan: Annotated[
        str | None,
        typer.Argument(
            metavar="[PLAN]",
            help="A tone plan. Omit it to list the plans.",
            autocompletion=plan_names,
        ),
    ] = None,
    capcode: Annotated[
        str | None,
        typer.Argument(metavar="[CAPCODE]", help="A capcode. Omit it to show the plan's chart."),
    ] = None,
    find: Annotated[
        tuple[str, str] | None,
        typer.Option(
            metavar="HZ HZ",
            help="Find the capcodes of tone A and tone B. For a group call, give its tone twice.",
        ),
    ] = None,
    tolerance: Annotated[
        float,
        typer.Option(
            metavar="PERCENT", help="How far a tone given to --find may be from the plan's tone."
        ),
    ] = USUAL_TOLERANCE / 100,
) -> None:
    """Look up a two-tone capcode's tones, or the capcodes of two tones."""
    if find and plan:
        raise typer.BadParameter("give a plan and a capcode, or --find, not both")
    if not 0 <= tolerance <= 10:
        raise typer.BadParameter("give 0 to 10", param_hint="--tolerance")
    if find:
        say(*_found(_pitch(find[0]), _pitch(find[1]), round(tolerance * 100)))
    elif plan is None:
        say(*_plans())
    else:
        named = plans.plan_named(plan)
        say(*(_chart(named) if capcode is None else _tones(named, capcode.strip().upper())))
        say("", *_provenance(named))


def _pitch(text: str) -> float:
    """Read a tone in tenths of a hertz. A measurement may be more precise than that."""
    if match := _HERTZ.fullmatch(text.strip()):
        pitch = round(float(match[1].replace(",", ".")) * 10, 5)
        if int(pitch) in Pitch.plausible:
            return pitch
    message = f"{quoted(text)} is not a tone; write hertz, such as 669.9"
    raise typer.BadParameter(message, param_hint="--find")


def _plans() -> Iterator[str]:
    for plan in plans.all_plans().values():
        yield f"{plan.name:14}{plan.title} ({plan.confidence})"


def _tones(plan: plans.Plan, capcode: str) -> Iterator[str]:
    first, second = plan.lookup(capcode)
    yield f"{plan.name} {capcode}: {plan.title}"
    for tone, cell, length in zip("AB", (first, second), plan.durations, strict=True):
        yield f"  tone {tone}: {cell.pitch}, usually for {length} ({cell})"
        if cell.doubt:
            yield f"    doubtful: {cell.doubt}"
    if first.pitch == second.pitch:
        length_said = f"for {plan.group_call}" if plan.group_call else "of unknown length"
        diagonals = listed((pitch for pitch in plan.diagonals if pitch != first.pitch), "or")
        yield ""
        yield "Both tones are the same, so set 'same_tone' in the site to say what is sent:"
        yield f"  group-call       one long tone: {first.pitch} {length_said}"
        yield f"  diagonal-first   the diagonal tone, then {first.pitch}"
        yield f"  diagonal-second  {first.pitch}, then the diagonal tone"
        yield f"The diagonal tone is {f'usually {diagonals}' if diagonals else 'unknown'}."


def _chart(plan: plans.Plan) -> Iterator[str]:
    yield f"{plan.name}: {plan.title}"
    yield ""
    yield "Capcode  Tone A from  Tone B from"
    for prefix, (first, second) in sorted(plan.prefixes.items()):
        doubt = f"doubtful: {plan.prefix_doubts[prefix]}" if prefix in plan.prefix_doubts else ""
        yield f"{prefix + 'ab':9}group {first:7}group {second:7}{doubt}".rstrip()
    yield ""
    yield "Tones in hertz, by the digit a or b; * marks a doubtful tone"
    yield "   " + "".join(f"{digit:>7} " for digit in range(10)).rstrip()
    for group in plan.groups:
        cells = (plan.cells[group, digit] for digit in range(10))
        texts = (
            f"{cell.pitch / 10:7.1f}{'*' if cell.doubt else ' '}" if cell.pitch else f"{'?':>7} "
            for cell in cells
        )
        yield f"{group:3}{''.join(texts)}".rstrip()


def _provenance(plan: plans.Plan) -> Iterator[str]:
    if plan.note:
        yield f"Note: {plan.note}"
    yield f"Confidence: {plan.confidence}"
    yield "Sources:"
    yield from (f"  {source}" for source in plan.sources)


def _found(first: float, second: float, tolerance: int) -> list[str]:
    within = f"within {tolerance / 100:g} %"
    plain: list[str] = []
    diagonals: list[str] = []
    for match in plans.find(first, second, tolerance):
        a, b = match.cells
        sent = f"{a.pitch} as group-call" if a.pitch == b.pitch else f"{a.pitch}, {b.pitch}"
        plain += _match(match, sent)
    for match, position, diagonal in plans.find_diagonals(first, second, tolerance):
        sent = f"{match.cells[0].pitch} as diagonal-{position} with {diagonal}"
        diagonals += _match(match, sent)
    lines = [f"Capcodes {within}, nearest first:", *plain] if plain else []
    if diagonals:
        lines += [f"Capcodes with a diagonal tone {within}:", *diagonals]
    return lines or [f"No plan has these tones {within}. Set the pager's 'tones' instead."]


def _match(match: plans.Match, sent: str) -> Iterator[str]:
    yield f"  {match.plan.name + ' ' + match.capcode:18}{sent} ({match.plan.confidence})"
    for cell in dict.fromkeys(match.cells):
        if cell.doubt:
            yield f"    {cell.pitch} is doubtful: {cell.doubt}"
