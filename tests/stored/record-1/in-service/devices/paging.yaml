format: 1
device: paging
revision: b9d430ec5d2d
site_format: 2
type: people-finder
settings:
  pagers:
    2: {name: Ward 2, format: pocsag512, function: alpha, capcode: 29111}
    3: {name: Porter, format: pocsag1200, function: numeric, capcode: 1924589}
  groups:
    1: {name: Code blue, pager: 900, function: numeric, members: [Ward 2, 3]}
  password: !env PAGING_PASSWORD
checksum: 31d21b8c38e1
