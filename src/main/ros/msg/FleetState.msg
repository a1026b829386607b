std_msgs/Header header
bool paused
RobotState[] robots
