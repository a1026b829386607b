/** The node's parameters. */
package rubato.ros.settings;
