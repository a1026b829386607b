string name
# An all-zero quaternion means that any yaw will do.
geometry_msgs/Pose pose
