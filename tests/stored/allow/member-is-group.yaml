# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  paging:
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
      2:
        pager: 901
        function: tone
        members: [4, 900]
    allow:
    - {rule: not-verified, finding: groups.2 it is in the group 900 and (7bde6d0c), reason: tested}
expect:
- from: paging
  page: 901
  reaches: [paging/2, paging/3, paging/4]
