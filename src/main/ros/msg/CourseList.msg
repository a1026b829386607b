std_msgs/Header header
# One for each robot of FleetState, in the same order.
Course[] courses
