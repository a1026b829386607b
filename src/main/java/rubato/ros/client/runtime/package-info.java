/** What every ROS node needs, written once above the port. */
package rubato.ros.client.runtime;
