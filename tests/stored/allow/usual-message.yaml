# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  p:
    type: people-finder
    pagers:
      2: {name: Ward 2, format: pocsag512, function: alpha, capcode: 0029111}
      3: {name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}
      4:
        format: two-tone
        function: tone
        tones: [669.9 Hz, 433.7 Hz]
        durations: [1 s, 3 s]
    groups:
      1:
        name: Code blue
        pager: 900
        function: numeric
        members: [2, 3]
    alarms:
      1: {pager: 2, low: GAS LOW, high: GAS OK}
    allow:
    - {rule: not-verified, finding: groups.1 it takes 4.184 s with 20 digits (e241da78), reason: tested}
expect:
- from: p
  page: 900
  reaches: [p/2, p/3]
  within: 3.13 s
