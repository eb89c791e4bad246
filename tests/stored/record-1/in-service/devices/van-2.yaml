format: 1
device: van-2
revision: e8514a738af1
shared: alcatel420-3e705ec788b1
settings:
  id: 32102
checksum: c6a5f6552e7a
