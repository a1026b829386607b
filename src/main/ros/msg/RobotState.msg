string name
# One of no_pose, silent, off_roadmap, paused, halted, stalled, joining, driving, waiting, planning, idle,
# staying, charging, out_of_service.
string status
# The reason for the status, if there is one to give.
string detail
geometry_msgs/Pose pose
bool has_goal
geometry_msgs/Pose goal
# When it is expected at its goal; zero if there is no plan to it.
builtin_interfaces/Time forecast_arrival
# Seconds by which that is later than when it was planned.
float64 lateness
# The robot that it waits for, or empty.
string waits_for
# Metres from its lane, and the seconds since its pose was measured.
float64 lane_distance
float64 pose_age
# How its latest goal ended; the outcome is empty if none has.
GoalResult last_result
# The label that jobs ask for, or empty.
string kind
bool loaded
# One of fine, low, no_charger, going, at_charger; empty for a robot with no battery in the fleet file.
string battery
# The share of a full battery, or NaN; and the charger that it is at or is to go to, or empty.
float64 charge
string charger
