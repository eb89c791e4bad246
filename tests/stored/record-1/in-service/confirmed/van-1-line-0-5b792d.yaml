format: 1
from: van-1
kind: line
key: 0
date: 2026-12-21
revisions:
  base: d514791b6643
  van-1: 9c3daf1c9020
checksum: 926ee4fc026e
