format: 1
device: van-3
revision: 2e0170c26f7c
shared: alcatel420-66a4c9921233
settings:
  id: 32103
  comment: Over a dump
checksum: 2283153a16b9
