string robot
# What made its latest route: a planner such as ls-rmstar or anytime, or else sipp, push or given.
# Empty if it has had none.
string planner
