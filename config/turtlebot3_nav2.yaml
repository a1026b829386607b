# yaml-language-server: $schema=fleet.schema.json
# Three TurtleBot3 Burgers, each running Nav2 in its own namespace on one shared map.
# Nav2's xy_goal_tolerance must be below 0.8 of the tolerance here: set it to 0.08.
map:
  topic: /tb1/map
  cell: 0.5
tolerance: 0.14
robots:
  - &burger
    name: tb1
    radius: 0.105
    speed: 0.22
    turn_rate: 1.0
    pose: {type: tf, frame: base_footprint}
    drive: {type: nav2}
  - {<<: *burger, name: tb2}
  - {<<: *burger, name: tb3}
