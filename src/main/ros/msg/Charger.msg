string name
geometry_msgs/Pose pose
# The robot that is there or is to come; empty if it is free.
string robot
# It has failed to charge, and has not charged since.
bool faulty
