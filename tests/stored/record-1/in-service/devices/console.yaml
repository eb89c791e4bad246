format: 1
device: console
revision: d21be61550e0
site_format: 2
type: commandplus
settings:
  pages:
    fire: {plan: quickcall2, capcode: 162}
  durations: [1 s, 3 s]
checksum: 383134ac96c3
