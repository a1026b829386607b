std_msgs/Header header
# The open jobs, in the order in which they came.
JobState[] jobs
# Of all that are open. The list has those with robots, and the 1,000 queued ones that are to go first.
uint32 open_count
