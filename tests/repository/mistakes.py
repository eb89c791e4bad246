"""Sites with one wrong value each, which both `check` and an editor must refuse."""

from tests.samples import BASE, RADIO, TERMINAL, WHOLE, changed
from tests.support import site_of

CONSOLE = "type: commandplus\ndurations: [1 s, 3 s]\npages: {crew: {capcode: 2826}}\n"

# A device, and the text that replaces some of its text. Where no text is named, a line is added.
_MISTAKES = [
    (RADIO, "band:", "bnad:"),
    (RADIO, "alcatel420", "alcatel421"),
    (RADIO, "uhf", "shf"),
    (RADIO, "12.5 kHz", "12.5"),
    (RADIO, "12.5 kHz", "12.5 MHz"),
    (RADIO, "32101", "banana"),
    (RADIO, "32101", "321012"),
    (RADIO, "32101", "'3210'"),
    (RADIO, "456.0125 MHz", "banana"),
    (RADIO, "456.0125 MHz", "456.0125 kHz"),
    (RADIO, "{tx: 456.0125 MHz, rx: 466.0125 MHz}", "banana"),
    (RADIO, "  1: {tx", "  999: 457 MHz\n  1: {tx"),
    (RADIO, "channel: 1", "channel: 999"),
    (RADIO, "  0: {name", "  10: {call: 11002}\n  0: {name"),
    (RADIO, "DISPATCH", "DISPATCHER"),
    (RADIO, "DISPATCH", "A&E"),
    (RADIO, "11001", "1100X"),
    (RADIO, "", "timers: {max_call_time: banana}"),
    (RADIO, "", "timers: {max_call_time: 45 s}"),
    (RADIO, "", "timers: {max_call_time: 3 h}"),
    (RADIO, "", "options: {key_beep: maybe}"),
    (RADIO, "", "line_count: 11"),
    (RADIO, "", "group_call: {places: [6]}"),
    (RADIO, "", "group_call: {places: 4; 6}"),
    (RADIO, "", "relays: {100: 12345}"),
    (RADIO, "", "access_key: 1234"),
    (RADIO, "", "raw: {0x469: banana}"),
    (TERMINAL, "0029111", "banana"),
    (TERMINAL, "0029111", "2097152"),
    (TERMINAL, "  4: {format", "  1000: {format"),
    (TERMINAL, "  1: {name: Code", "  17: {name: Code"),
    (TERMINAL, "pager: 900", "pager: 9000"),
    (TERMINAL, "[2, 3]", "[2, 1000]"),
    (TERMINAL, "669.9 Hz", "669.95 Hz"),
    (TERMINAL, "[1 s, 3 s]", "1 s banana"),
    (TERMINAL, "", "serial: {1: {baud: 115200}}"),
    (TERMINAL, "", "serial: {1: {baud: 9601}}"),
    (TERMINAL, "", "serial: {3: {baud: 9600}}"),
    (TERMINAL, "", f"alarms: {{1: {{pager: 2, low: {'A' * 41}}}}}"),
    (TERMINAL, "", "autodial: {1: banana}"),
    (TERMINAL, "", "inventory: inventory.txt"),
    (BASE, "  2: {model", "  7: {model"),
    (BASE, "  1: {tone_scanned", "  16: {}\n  1: {tone_scanned"),
    (BASE, "{channel: 1}", "16"),
    (BASE, "[cu2]", "[cu7]"),
    (BASE, "kind: normal, to: [cu2]", "to: [cu2]"),
    (BASE, "kind: normal, to: [cu2]", "kind: telephone, dial: banana"),
    (BASE, "", "timers: {max_conv_time: banana}"),
    (BASE, "", "timers: {max_conv_time: 131 s}"),
    (BASE, "", "timers: {scan_tone_time: 24 ms}"),
    (BASE, "", "line_level: {gain: 4 dB}"),
    (BASE, "", "alarm_texts: {1: MAINS1}"),
    (BASE, "", "receive_telegrams: {1: {tones: B1 B2 B10}}"),
    (CONSOLE, "", "chart: {P7: 643 Hz}"),
    (CONSOLE, "3 s", "3.2 s"),
    (TERMINAL, "669.9 Hz", "6553.6 Hz"),
    (TERMINAL, "function: tone,", "function: tone, alert_time: 32 s,"),
    (RADIO, "", "timers: {longest_received_tone: 3 s}"),
    (BASE, "", "tone_lengths: {G: {min: 80 ms}}"),
    (CONSOLE, "2826", "banana"),
    (CONSOLE, "capcode:", "plan: banana, capcode:"),
    (CONSOLE, "", "keyed_digits: 5"),
]
VALID_DEVICES = [RADIO, TERMINAL, BASE, CONSOLE]
FAULTY_DEVICES = {
    f"{device.split()[1]}: {new}": changed(device, old, new) if old else device + new
    for device, old, new in _MISTAKES
}
FAULTY_SITES = {name: site_of(unit=device) for name, device in FAULTY_DEVICES.items()} | {
    new: changed(WHOLE, old, new)
    for old, new in [
        ("reaches:", "reach:"),
        ("format: 1", "format: 3"),
        ("  van:", "  van 1:"),
        ("format: 1", "format: 1\ntone_tolerance: 101 %"),
        ("line: 0,", "line: 0, within: 5,"),
    ]
}
