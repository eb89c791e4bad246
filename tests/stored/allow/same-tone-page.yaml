# The `allow` entries are those that 30cca27 offered.
format: 1
devices:
  console:
    type: commandplus
    durations: [1 s, 3 s]
    pages:
      all: {plan: quickcall2, capcode: 111, same_tone: group-call}
    allow:
    - {rule: not-verified, finding: pages.all what the console sends for one tone (c53b6ef1), reason: tested}
expect:
- from: console
  page: all
  reaches: []
