/** A small ROS 2 client library: a narrow port, its two bindings, and a running node. */
package rubato.ros.client;
