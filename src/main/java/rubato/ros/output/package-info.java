/** What the node publishes about the whole site. */
package rubato.ros.output;
