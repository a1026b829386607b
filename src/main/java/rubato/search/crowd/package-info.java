/**
 * Plans a crowd a few seconds ahead, again and again.
 *
 * <p>A <em>window</em> takes over what is left of the last one's routes, extends them to the
 * <em>horizon</em>, and improves them for a while. Beyond the horizon a robot is taken to follow
 * its {@linkplain rubato.search.guide guide}. Every route ends at a place where its robot can stay,
 * so there is a valid plan at each moment. Only the start of it is handed out to be driven. A robot
 * that gets no further becomes a <em>leader</em>, whose <em>escort</em> clears its way.
 */
package rubato.search.crowd;
