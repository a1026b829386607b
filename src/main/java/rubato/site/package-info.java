/**
 * One site: its robots, its work and what it remembers, behind a service that knows no transport.
 *
 * <dl>
 *   <dt>door
 *   <dd>What carries requests in and events out, such as the ROS node or the simulator. It
 *       translates, and decides nothing.
 *   <dt>request, answer
 *   <dd>Something that the site is asked to do. It is answered once a restart would not undo it, or
 *       refused with a code.
 *   <dt>event
 *   <dd>Something that has happened, with its number, its time and who caused it.
 *   <dt>link
 *   <dd>The connection to one robot, which the {@link rubato.site.Drivers} make.
 * </dl>
 */
package rubato.site;
