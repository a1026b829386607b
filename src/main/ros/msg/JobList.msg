std_msgs/Header header
# The open jobs, in the order in which they came.
JobState[] jobs
