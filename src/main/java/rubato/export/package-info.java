/**
 * Writes files for other programs: Robotarium scripts, Gazebo worlds, drawings and replay pages.
 */
package rubato.export;
