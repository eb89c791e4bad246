"""Repeaters for the conformance suite."""

from hypothesis import strategies as st

from promsmith.source.yaml_writer import to_yaml

REPEATERS = st.fixed_dictionaries(
    {
        "type": st.just("repeater"),
        "rx": st.sampled_from(["145 MHz", "456.0125 MHz"]),
        "tx": st.sampled_from(["145.6 MHz", "466.0125 MHz"]),
    },
    optional={
        "opens_with": st.integers(0, 99_999).map("{:05}".format),
        "tone_system": st.sampled_from(["ccir", "zvei1", "zvei2", "zvei3", "zveis"]),
    },
)

EVERYTHING = """
type: repeater
comment: Water tower
allow: [not-verified]
rx: 456.0125 MHz
tx: 466.0125 MHz
opens_with: 04567
tone_system: zvei1
"""

GENERATED = {"repeater": REPEATERS.map(to_yaml)}
COMPLETE = {"repeater": [EVERYTHING]}
UNSTATED = {"repeater": []}
WITHOUT_ENTRY = {"repeater": ["allow"]}
