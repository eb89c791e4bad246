format: 1
name: sample

panel:
  size: 0x2000
  tables:
    - {area: 2, tabs: 1, address: 0x0000, bits: 4}
    - {area: 2, tabs: 2-4, address: 0x0004}
    - {area: 2, tabs: 5, address: 0x0007}
    - {area: 2, tabs: 6, address: 0x006A}
    - {area: 2, tabs: 7-8, address: 0x006B}
    - {area: 2, tabs: 9-23, rows: 2-16, address: 0x0089, bits: 1}
    - {area: 2, tabs: 24-75, address: 0x00A7}
    - {area: 2, tabs: 76-77, address: 0x00DB, bits: 4}
    - {area: 2, tabs: 78-81, address: 0x00E7}
    - {area: 2, tabs: 82, address: 0x00EB}
    - {area: 2, tabs: 83-93, address: 0x00F0, bits: 4}
    - {area: 2, tabs: 94, address: 0x011C, bits: 4}
    - {area: 2, tabs: 95, address: 0x0121}
    - {area: 3, tabs: 1, address: 0x0123}
    - {area: 3, tabs: 2-8, address: 0x0124}
    - {area: 3, tabs: 9-12, address: 0x0147}
    - {area: 3, tabs: 13-27, address: 0x015F}
    - {area: 3, tabs: 28, address: 0x024F}
    - {area: 3, tabs: 29-44, address: 0x0250}
    - {area: 3, tabs: 45-46, address: 0x0280}
    - {area: 3, tabs: 47-78, rows: 1-8, address: 0x0282, stride: 32, bits: [6, 6, 6, 2, 2, 2, 4, 4]}
    - {area: 3, tabs: 47-78, rows: 9-56, address: 0x0286, stride: 32, bits: [2, 4, 8]}
    - {area: 3, tabs: 79, address: 0x0682}
    # In bytes of their own, so that switching a channel off writes none of its other rows.
    - {area: 2, tabs: 9-23, rows: 1, address: 0x0683}
  calls: {sizes: 0x06A4, address: 0x06A6, length: 6490}

unit:
  size: 0x0100
  tables:
    - {area: 1, tabs: 1-9, address: 0x00}
    - {area: 1, tabs: 10-19, address: 0x3F}
    - {area: 1, tabs: 20, address: 0x71}
    - {area: 1, tabs: 21, address: 0x73}
    - {area: 1, tabs: 22, address: 0x7B}
    - {area: 1, tabs: 23-28, address: 0x7C}
    - {area: 1, tabs: 29, address: 0xA0}
    - {area: 1, tabs: 30, address: 0xA2}
