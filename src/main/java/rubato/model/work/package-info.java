/** What a site is asked to do, and what it remembers of that: plain values, for files and ROS. */
package rubato.model.work;
