# yaml-language-server: $schema=fleet.schema.json
# Four robots on a floor of 4 by 3 m under motion capture, whose origin is the floor's centre.
# `origin` says where that lies on this map, whose own origin is its lower-left corner.
map:
  cell: 0.5
  rows:
    - "........"
    - "........"
    - "...@@..."
    - "...@@..."
    - "........"
    - "........"
robots:
  - name: red
    radius: 0.12
    speed: 0.4
    turn_rate: 2
    start: [0.25, 0.25, 0]
    goal: [3.75, 2.75]
    pose: {type: pose, topic: /vrpn_mocap/red/pose, origin: [2, 1.5, 0]}
  - name: green
    radius: 0.12
    speed: 0.3
    turn_rate: 2
    start: [3.75, 2.75, 3.1416]
    goal: [0.25, 0.25]
    pose: {type: pose, topic: /vrpn_mocap/green/pose, origin: [2, 1.5, 0]}
  - name: blue
    radius: 0.15
    speed: 0.2
    turn_rate: 1.5
    start: [0.25, 2.75, 0]
    goal: [3.75, 0.25]
    pose: {type: pose, topic: /vrpn_mocap/blue/pose, origin: [2, 1.5, 0]}
    drive: {type: twist_stamped}
  - name: white
    radius: 0.15
    speed: 0.15
    turn_rate: 1.5
    start: [3.75, 0.25, 3.1416]
    goal: [0.25, 2.75]
    pose: {type: pose, topic: /vrpn_mocap/white/pose, origin: [2, 1.5, 0]}
    drive: {type: twist_stamped}
