# yaml-language-server: $schema=fleet.schema.json
# Three robots share a press and a packing table, and return to their chargers.
map:
  cell: 0.7
  rows:
    - "......#......"
    - "............."
    - "......#......"
    - "..##..#..##.."
    - "......#......"
    - "............."
    - "......#......"
stations:
  press: [8.05, 4.55, 1.57]
  packing: [2.45, 4.55, 1.57]
  store: [8.05, 0.35]
robots:
  - {name: ant, radius: 0.2, speed: 0.7, start: [0.35, 0.35], parking: [0.35, 0.35, 0]}
  - {name: bee, radius: 0.2, speed: 0.5, start: [0.35, 1.05], parking: [0.35, 1.05, 0]}
  - {name: cow, radius: 0.2, speed: 0.3, start: [0.35, 1.75], parking: [0.35, 1.75, 0]}
jobs:
  - {id: bolts, stops: [store, {at: press, stay: 8}, {at: packing, stay: 4}]}
  - {id: nuts, stops: [store, {at: press, stay: 8}, {at: packing, stay: 4}]}
  - {id: sweep, robot: cow, stops: [[5.25, 2.45], {at: packing, stay: 10}]}
  - {id: washers, stops: [{at: press, stay: 8}, store]}
