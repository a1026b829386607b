# yaml-language-server: $schema=fleet.schema.json
# A small plant, and the demo site of `rubato serve`. Parts come in on the left, pass through the
# stores and the machines, and leave on the right.
map:
  cell: 1
  rows:
    - ".......#................#......."
    - ".......#..####....####..#......."
    - "..........####....####.........."
    - "................................"
    - ".......#................#......."
    - "####..##................##..####"
    - "................................"
    - "....######..########..######...."
    - "....######..########..######...."
    - "................................"
    - "................................"
    - "....######..########..######...."
    - "....######..########..######...."
    - "................................"
    - "................................"
    - "######....................######"
    - "######....................######"
stations:
  Dock 1: [0.5, 15.5, 3.14]
  Dock 2: [0.5, 12.5, 3.14]
  Store A: [6.5, 7.5, 1.57]
  Store B: [15.5, 6.5, -1.57]
  Store C: [24.5, 7.5, 1.57]
  Press: [11.5, 13.5, 1.57]
  Lathe: [19.5, 13.5, 1.57]
  Packing: [28.5, 16.5, 1.57]
  Shipping: [31.5, 13.5, 0]
robots:
  - {name: ant, radius: 0.3, speed: 1.0, start: [7.5, 0.5], parking: [7.5, 0.5, 1.57]}
  - {name: bee, radius: 0.3, speed: 1.0, start: [9.5, 0.5], parking: [9.5, 0.5, 1.57]}
  - {name: cat, radius: 0.3, speed: 1.0, start: [11.5, 0.5], parking: [11.5, 0.5, 1.57]}
  - {name: doe, radius: 0.3, speed: 1.0, start: [13.5, 0.5], parking: [13.5, 0.5, 1.57]}
  - {name: elk, radius: 0.35, speed: 0.7, start: [18.5, 0.5], parking: [18.5, 0.5, 1.57]}
  - {name: fox, radius: 0.25, speed: 1.4, start: [20.5, 0.5], parking: [20.5, 0.5, 1.57]}
  - {name: gnu, radius: 0.35, speed: 0.7, start: [22.5, 0.5], parking: [22.5, 0.5, 1.57]}
  - {name: hen, radius: 0.25, speed: 1.4, start: [24.5, 0.5], parking: [24.5, 0.5, 1.57]}
jobs:
  - {stops: [{at: Dock 1, stay: 6}, {at: Store A, stay: 4}]}
  - {stops: [{at: Dock 2, stay: 6}, {at: Store B, stay: 4}]}
  - {stops: [{at: Store A, stay: 4}, {at: Press, stay: 8}]}
  - {stops: [{at: Store B, stay: 4}, {at: Lathe, stay: 8}]}
  - {stops: [{at: Press, stay: 6}, {at: Lathe, stay: 8}, {at: Store C, stay: 4}]}
  - {stops: [{at: Lathe, stay: 6}, {at: Packing, stay: 6}]}
  - {stops: [{at: Store C, stay: 4}, {at: Packing, stay: 6}, {at: Shipping, stay: 4}]}
