/** The services, topics and the action through which requests come in. */
package rubato.ros.input;
