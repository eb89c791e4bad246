format: 1
name: stored-provisional
panel:
  size: 0x2000
  tables:
    - {area: 2, tabs: 24-25, address: 0x0100}
  checksums:
    - {area: 2, first: 0x0100, last: 0x0101, address: 0x0102, method: negated-sum8}
unit:
  size: 0x0100
