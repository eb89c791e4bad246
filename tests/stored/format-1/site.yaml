format: 1
name: Stored site
include: templates.yaml

devices:
  van:
    extends: mobile
    id: 02102
    channels: {1: null}
  base:
    type: mrs3000
    layout: layout.yaml
    unlisted: keep
    timers: {lf_lost_to_warn_time: 20 s, max_conv_time: 5 min}
  paging:
    type: people-finder
    pagers: pagers.csv
    groups:
      1: {name: Code blue, pager: 900, function: numeric, members: [2]}
  console:
    type: commandplus
    durations: [1 s, 3 s]
    pages:
      engine: {plan: quickcall2, capcode: 635}

expect:
  - {from: paging, page: 900, reaches: [paging/2]}
