# A station's name; empty for the pose.
string station
# In the map frame. An all-zero quaternion means that any yaw will do.
geometry_msgs/PoseStamped pose
# Seconds for which the robot is not moved from there.
float64 stay
# Or stay until ~/proceed is called.
bool until_told
# What is done there, such as pick or drop, or empty. The stop lasts until that is answered.
string action
