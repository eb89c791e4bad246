"""A small site, and the steps that the tests of the record share."""

import json

SITE = """\
format: 2
templates:
  van:
    type: alcatel420
    band: uhf
    step: 12.5 kHz
    rx_offset: -21.4 MHz
    channels: {1: {tx: 456.0125 MHz, rx: 466.0125 MHz}}
    lines: {0: {name: DESK, call: 11001, channel: 1}}
devices:
  van-1: {extends: van, id: 32101}
  van-2: {extends: van, id: 32102}
  van-3: {extends: van, id: 32103}
  base:
    type: mrs3000
    channels: {1: {tone_scanned: yes, duplex: yes, rx: 456.0125 MHz, tx: 466.0125 MHz}}
    routes: {1: {channel: 1}}
    control_units:
      1: {name: Dispatch, model: cu210, address: 11009}
    calls:
      - {address: 11001, kind: normal, to: [cu1]}
  paging:
    type: people-finder
    pagers:
      2: {name: Ward 2, format: pocsag512, function: alpha, capcode: 29111}
      3: {name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}
    groups:
      1: {name: Code blue, pager: 900, function: numeric, members: [Ward 2, 3]}
expect:
  - {from: van-1, line: DESK, reaches: [base/cu1]}
  - {from: van-2, line: DESK, reaches: [base/cu1]}
  - {from: paging, page: 900, reaches: [paging/Ward 2, paging/3]}
"""
VANS = ["van-1", "van-2", "van-3"]
DESK_CALLS = ["van-1 line 0 (DESK)", "van-2 line 0 (DESK)"]


class Depot:
    """The site in the folder `depot`."""

    def __init__(self, folder):
        self.folder, self.record = folder, folder.path / "depot" / "in-service"
        self.file = folder.write("depot/site.yaml", SITE)

    def edit(self, old, new):
        text = self.file.read_text()
        assert old in text
        self.file.write_text(text.replace(old, new))

    def deployed(self, *names):
        result = self.folder.run("deployed", "depot", *names or ["--all"])
        assert result.code == 0, result.err
        return result.out

    def status(self):
        result = self.folder.run("status", "depot", "--format", "json", "--exit-code")
        found = json.loads(result.out)
        assert result.code == (found["behind"] != [])
        return found

    def text(self):
        return self.folder.run("status", "depot").out

    def files(self):
        found = (path for path in self.record.rglob("*") if path.is_file())
        return {path.relative_to(self.record).as_posix(): path.read_bytes() for path in found}
