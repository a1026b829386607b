string QUEUED=queued
string GOING=going
string STAYING=staying
string DONE=done
string CANCELLED=cancelled
string FAILED=failed

string id
string stage
# The robot that does it, or that it is for; empty while that is open.
string robot
# The index, from 0, of the stop that the robot is at or bound for, and how many there are.
uint32 stop
uint32 stop_count
# That stop's station; empty for a pose.
string station
# Seconds, while it is staying; infinite until told.
float64 stay_left
# What it waits for, or why it failed.
string detail
# On job_events: the event's number, by which one that comes twice is known, and its time of day.
uint64 event
builtin_interfaces/Time stamp
# The forecast until it is done. NaN while it has no robot or no way on, or has a stay until told ahead.
float64 seconds_to_go
# As it was submitted. A time is one of day, and zero if the job has none.
string[] kind
int32 priority
builtin_interfaces/Time not_before
builtin_interfaces/Time due
# It is forecast to end after it is due, or was done after that.
bool late
# The action of that stop, and its state as in ActionState; empty until it is asked.
string action
string action_state
