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
      5: {format: two-tone, function: tone, capcode: 12}
    groups:
      1:
        name: Code blue
        pager: 900
        function: numeric
        members: [2, 3]
    allow:
    - {rule: not-verified, finding: pagers.5 its tones are in the unit s (b5a59795), reason: tested}
    - {rule: not-verified, finding: pagers.4 what it listens for is not known (e26618dc), reason: tested}
expect:
- {from: p, page: 5, reaches: p/5}
- {from: p, page: 4, reaches: p/4}
- {from: p, page: 2, reaches: p/2}
