# yaml-language-server: $schema=fleet.schema.json
# Six robots, the fastest three times as fast as the slowest, cross the Robotarium among obstacles.
map:
  cell: 0.25
  rows:
    - "............"
    - "....@..@...."
    - "..@.@..@.@.."
    - "..@........."
    - ".........@.."
    - "..@.@..@.@.."
    - "....@..@...."
    - "............"
robots:
  - {name: presto, radius: 0.09, speed: 0.18, turn_rate: 2, start: [0.125, 1.875, 0], goal: [2.875, 0.125]}
  - {name: allegro, radius: 0.09, speed: 0.15, turn_rate: 2, start: [2.875, 1.875, 3.1416], goal: [0.125, 0.125]}
  - {name: moderato, radius: 0.09, speed: 0.12, turn_rate: 2, start: [0.125, 0.125, 0], goal: [2.875, 1.875]}
  - {name: andante, radius: 0.09, speed: 0.1, turn_rate: 1.5, start: [2.875, 0.125, 3.1416], goal: [0.125, 1.875]}
  - {name: adagio, radius: 0.09, speed: 0.08, turn_rate: 1.5, start: [0.125, 0.875, 0], goal: [2.875, 1.125]}
  - {name: largo, radius: 0.09, speed: 0.06, turn_rate: 1, start: [2.875, 1.125, 3.1416], goal: [0.125, 0.875]}
