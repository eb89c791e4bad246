format: 1
# Every device was recorded, so a device that has no file is not in service.
checksum: 9dc0ea599108
