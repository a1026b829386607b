# yaml-language-server: $schema=fleet.schema.json
# Ten robots of five speeds cross a warehouse with one-lane aisles. `rubato demo` drives this.
map:
  cell: 0.6
  rows:
    - "....................."
    - "....................."
    - "..@@@@@.@@@@@.@@@@@.."
    - "....................."
    - "..@@@@@.@@@@@.@@@@@.."
    - "....................."
    - "..@@@@@.@@@@@.@@@@@.."
    - "....................."
    - "@@@@.@@@@@.@@@@@.@@@@"
    - "....................."
    - "....@@...@@@...@@...."
    - "....................."
robots:
  - {name: runner1, radius: 0.15, speed: 0.8, turn_rate: 2.5, start: [0.3, 6.9, 0], goal: [12.3, 0.3]}
  - {name: runner2, radius: 0.15, speed: 0.8, turn_rate: 2.5, start: [12.3, 6.9, 3.1416], goal: [0.3, 0.3]}
  - {name: picker1, radius: 0.17, speed: 0.6, turn_rate: 2.0, start: [0.3, 0.9, 0], goal: [9.9, 5.1]}
  - {name: picker2, radius: 0.17, speed: 0.6, turn_rate: 2.0, start: [12.3, 0.9, 3.1416], goal: [2.7, 5.1]}
  - {name: cart1, radius: 0.18, speed: 0.45, turn_rate: 1.5, start: [0.3, 3.9, 0], goal: [12.3, 3.9]}
  - {name: cart2, radius: 0.18, speed: 0.45, turn_rate: 1.5, start: [12.3, 3.9, 3.1416], goal: [0.3, 3.9]}
  - {name: tug1, radius: 0.2, speed: 0.35, turn_rate: 1.2, start: [4.5, 0.3, 1.5708], goal: [8.1, 6.9]}
  - {name: tug2, radius: 0.2, speed: 0.35, turn_rate: 1.2, start: [8.1, 6.3, -1.5708], goal: [4.5, 0.9]}
  - {name: lifter1, radius: 0.2, speed: 0.25, turn_rate: 1.0, start: [8.1, 0.9, 1.5708], goal: [5.7, 5.1, 0]}
  - {name: lifter2, radius: 0.2, speed: 0.25, turn_rate: 1.0, start: [4.5, 6.3, -1.5708], goal: [7.5, 1.5, 0]}
