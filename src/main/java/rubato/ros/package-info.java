/**
 * The ROS 2 node. {@code port} is all that it needs of ROS, {@code rcl} and {@code rcljava} bind
 * that, {@code msg} has the messages, and {@code runtime} has what every node needs: arguments,
 * parameters, time and logging. One thread owns all of it, and the coordinator too.
 */
package rubato.ros;
