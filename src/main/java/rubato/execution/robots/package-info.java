/**
 * Who is there, and whether it can move. {@link rubato.execution.robots.RobotState} is a robot's
 * whole life, and only its {@link rubato.execution.robots.Vehicle} changes it.
 */
package rubato.execution.robots;
