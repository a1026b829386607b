string robot
# In the map frame. An all-zero quaternion means that any yaw will do.
geometry_msgs/PoseStamped pose
