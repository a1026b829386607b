/** Records for ROS messages, with only the fields that Rubato uses, grouped by ROS package. */
package rubato.ros.msg;
