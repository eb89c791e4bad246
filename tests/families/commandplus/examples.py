"""Consoles for the conformance suite."""

from hypothesis import strategies as st

from promsmith.source.yaml_writer import to_yaml

LENGTHS = st.lists(st.integers(1, 9).map(lambda n: f"{n * 500} ms"), min_size=2, max_size=2)
# Different last digits never give two equal tones. Omitting 9 avoids the unknown chart cell.
ENDINGS = st.permutations("012345678").map(lambda digits: "".join(digits[:2]))
PREFIXES = {
    "plectron": st.integers(0, 35).map("{:02}".format),
    "quickcall2": st.sampled_from("0123456789A"),
    "quickcall2-y": st.sampled_from("123456789"),
    "ge99": st.sampled_from("012345678"),
    "reach": st.sampled_from("0123456789"),
}


@st.composite
def pages(draw):
    plan = draw(st.sampled_from(list(PREFIXES)))
    optional = {"durations": LENGTHS, "keyed_digits": st.integers(0, 3)}
    capcode = draw(PREFIXES[plan]) + draw(ENDINGS)
    return {"plan": plan, "capcode": capcode, **draw(st.fixed_dictionaries({}, optional=optional))}


CONSOLES = st.fixed_dictionaries(
    {
        "type": st.just("commandplus"),
        "durations": LENGTHS,
        "pages": st.dictionaries(st.sampled_from(["fire", "crew", "ward 2"]), pages(), min_size=1),
    },
    optional={"keyed_digits": st.integers(0, 3), "frequency": st.just("154.28 MHz")},
)

EVERYTHING = """
type: commandplus
comment: Gatehouse
allow: [doubtful-tone]
frequency: 154.28 MHz
durations: [1 s, 2 s]
keyed_digits: 1
chart:
  P6: 435.3 Hz 454.6 Hz 474.8 Hz 495.8 Hz 517.8 Hz 540.7 Hz 564.7 Hz 589.7 Hz 615.8 Hz 643 Hz
inventory:
  21: {name: Spare, format: pocsag512, display: numeric, capcodes: [800, 808], serial: A1041,
       spare: yes}
  22: {format: two-tone, tones: [700 Hz, 900 Hz], durations: [1 s, 2 s], frequency: 155 MHz}
  23: {format: two-tone, plan: quickcall2, capcode: 144, same_tone: diagonal-first,
       diagonal_tone: 742.5 Hz}
pages:
  fire: {capcode: 3459, comment: Both stations, keyed_digits: 2, frequency: 154.43 MHz}
  all: {plan: quickcall2, capcode: 122, same_tone: group-call, durations: [4 s, 4 s]}
  chief: {plan: quickcall2, capcode: 133, same_tone: diagonal-first, diagonal_tone: 569.1 Hz}
"""

GENERATED = {"commandplus": CONSOLES.map(to_yaml)}
COMPLETE = {"commandplus": [EVERYTHING]}
UNSTATED = {"commandplus": []}
WITHOUT_ENTRY = {"commandplus": ["allow", "chart", "durations", "keyed_digits"]}
