string name
# An all-zero quaternion means that any yaw will do.
geometry_msgs/Pose pose
# All its spots, of which any one will do. The pose is the first.
geometry_msgs/Pose[] spots
# Whether any robot may park there.
bool parking
