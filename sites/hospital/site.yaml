# yaml-language-server: $schema=../../schemas/site.schema.json
format: 2
name: Riverside General Hospital
include: [radios.yaml, base.yaml, paging.yaml]
expect_all: yes  # warn of any call that is missing below

# The calls that must work. Each does just what is stated here, or the build fails.
expect:
  - from: paging
    page: 900
    reaches: [paging/101, paging/102, paging/110, paging/111, paging/120, paging/130, paging/301]
    shows: 2222 14  # arrest, ward 14
    within: 10 s
    comment: Cardiac arrest
  - from: paging
    page: 901
    reaches: [paging/103, paging/104, paging/110, paging/112, paging/113, paging/140, paging/150]
    shows: TRAUMA CALL ED RESUS 10 MIN
    within: 12 s
    comment: Major trauma
  - from: paging
    page: 902
    reaches: [paging/105, paging/121, paging/140, paging/141]
    shows: STROKE CALL CT SCANNER
    within: 10 s
    comment: Stroke
  - from: paging
    page: 903
    reaches: [paging/111, paging/160, paging/161, paging/162, paging/163]
    shows: OBSTETRIC EMERGENCY ROOM 4
    within: 10 s
    comment: Obstetric emergency
  - from: paging
    alarm: 1
    level: low
    reaches: [paging/Estates engineer, paging/Medical gases]
    shows: OXYGEN PRESSURE LOW
    within: 5 s
  - {from: paging, alarm: 1, level: high, reaches: [paging/401, paging/402], shows: OXYGEN PRESSURE NORMAL}
  - {from: paging, alarm: 2, level: low, reaches: [paging/Blood bank], shows: BLOOD FRIDGE TOO WARM, within: 5 s}
  - {from: paging, alarm: 2, level: high, reaches: [paging/Blood bank], shows: BLOOD FRIDGE NORMAL}
  - {from: paging, page: 910, reaches: [paging/301, paging/302, paging/303, paging/304, paging/305, paging/306]}
  - {from: paging, page: 920, reaches: [paging/401, paging/402]}
  - {from: paging, page: 930, reaches: [paging/501, paging/502, paging/503], within: 60 s, comment: Fire}
  - {from: console, page: fire-officer, reaches: [paging/503], within: 5 s}
  - {from: console, page: on-call-crew, reaches: [paging/510], within: 5 s}

  # A template's name, such as ambulance, means each device that extends it.
  - {from: ambulance, line: DISPATCH, reaches: [base/cu1]}
  - {from: ambulance, line: EMERG, reaches: [base/cu1, base/cu2], comment: Pre-alert}
  - {from: ambulance, line: DOCTOR, reaches: [base/telephone], dials: 0 wait 555 0142}
  - {from: ambulance, line: CREWS, reaches: [ambulance], comment: Crew to crew through the repeater}
  - {from: porter, line: 0, reaches: [base/cu3]}
  - {from: porter, line: 1, reaches: [base/cu2]}
  - {from: base/cu1, short_number: 1, reaches: [ambulance-1]}
  - {from: base/cu1, short_number: 7, reaches: [ambulance-7]}
  - {from: base/cu1, group_number: 0, reaches: [ambulance], comment: All ambulances}
  - {from: base/cu3, group_number: 1, reaches: [porter], comment: All porters}

  # Each radio has the number that the desks key for it.
  - {from: base/cu1, keyed: "01", reaches: [ambulance-1]}
  - {from: base/cu1, keyed: "02", reaches: [ambulance-2]}
  - {from: base/cu1, keyed: "03", reaches: [ambulance-3]}
  - {from: base/cu1, keyed: "04", reaches: [ambulance-4]}
  - {from: base/cu1, keyed: "05", reaches: [ambulance-5]}
  - {from: base/cu1, keyed: "06", reaches: [ambulance-6]}
  - {from: base/cu1, keyed: "07", reaches: [ambulance-7]}
  - {from: base/cu3, keyed: "01", reaches: [porter-1]}
  - {from: base/cu3, keyed: "02", reaches: [porter-2]}
  - {from: base/cu3, keyed: "03", reaches: [porter-3]}
  - {from: base/cu3, keyed: "04", reaches: [porter-4]}
  - {from: base/cu3, keyed: "05", reaches: [porter-5]}
