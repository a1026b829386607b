map: {file: yard.lif}
robots:
  - {name: west, radius: 0.3, speed: 1, start: [10, 0, 3.14], goal: [0, 0]}
  - {name: north, radius: 0.3, speed: 0.8, start: [4.3, -5, 1.57], goal: [4.3, 5]}
