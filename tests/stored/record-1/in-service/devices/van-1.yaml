format: 1
device: van-1
revision: 9c3daf1c9020
shared: alcatel420-3e705ec788b1
settings:
  id: 32101
checksum: e3dd3c44b5fe
