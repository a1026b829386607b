# yaml-language-server: $schema=fleet.schema.json
# Carts and tugs serve two presses and a dock, and share their chargers. shift.csv has half an hour of their jobs.
# The batteries are small, so that a short run shows them at work.
map:
  cell: 1
  rows:
    - "...................."
    - "...................."
    - "...................."
    - ".....####..####....."
    - ".....####..####....."
    - "...................."
    - "...................."
    - ".....####..####....."
    - "...................."
    - "...................."
    - "...................."
stations:
  press 1: [6.5, 10.5, 1.57]
  press 2: [12.5, 10.5, 1.57]
  store: [[5.5, 0.5], [8.5, 0.5]]
  dock: [[19.5, 4.5, 0], [19.5, 6.5, 0]]
  plugs: [[0.5, 3.5, 3.14], [0.5, 5.5, 3.14], [0.5, 7.5, 3.14]]
  yard: [[14.5, 0.5], [15.5, 0.5], [16.5, 0.5], [17.5, 0.5], [18.5, 0.5], [19.5, 0.5], [19.5, 10.5], [18.5, 10.5]]
chargers: plugs
parking: yard
robots:
  - {name: ant, kind: cart, radius: 0.3, speed: 1, start: [14.5, 0.5], battery: {driving: 1200, charging: 400}}
  - {name: bee, kind: cart, radius: 0.3, speed: 1, start: [15.5, 0.5], battery: {driving: 1200, charging: 400}}
  - {name: cat, kind: cart, radius: 0.3, speed: 1, start: [16.5, 0.5], battery: {driving: 1200, charging: 400, charge: 0.3}}
  - {name: ox, kind: tug, radius: 0.4, speed: 0.6, start: [18.5, 0.5], battery: {driving: 1800, charging: 600}}
jobs:
  - {id: blanks, kind: cart, stops: [{at: store, action: pick, stay: 5}, {at: press 1, action: drop, stay: 5}]}
  - {id: die, kind: cart, priority: 1, due: 90, stops: [{at: dock, action: pick, stay: 5}, {at: press 2, action: drop, stay: 5}]}
  - {id: pallet, kind: tug, not_before: 20, stops: [{at: press 1, action: pick, stay: 10}, {at: dock, action: drop, stay: 10}]}
