string name
# One of no_pose, silent, off_roadmap, paused, halted, stalled, joining, driving, waiting, planning, idle,
# staying, out_of_service.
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
