std_msgs/Header header
Station[] stations
Area[] closed_areas
# They are not in FleetState, and nothing keeps clear of them.
string[] removed_robots
Charger[] chargers
