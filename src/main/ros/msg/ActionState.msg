# Run the action, and call ~/answer_action. This comes once for each id.
string ASKED=asked
# It was asked before a restart, and is not asked again. Answer it if you ran it.
string UNSURE=unsure
# Its job is cancelled. End it as soon as that is safe, and answer it.
string CANCELLING=cancelling
string FAILED=failed
string DONE=done
string SKIPPED=skipped

# Of this try. A retry has a new one.
uint64 id
string state
# Such as pick or drop.
string name
string robot
string job
# The index of the stop, from 0, and its station, which is empty for a pose.
uint32 stop
string station
# The job's load set, or empty.
string load
# What came with its answer.
string message
