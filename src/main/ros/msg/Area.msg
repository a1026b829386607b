string name
# In the map frame, in order round it.
geometry_msgs/Point[] corners
