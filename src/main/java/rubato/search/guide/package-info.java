/**
 * Guidance: ways that keep clear of oncoming traffic.
 *
 * <p><em>Flows</em> count how robots use each lane. <em>Tolls</em> are the time that a robot should
 * therefore expect to lose there. A <em>guide</em> is one robot's time to its goal with the tolls.
 * Robots that follow guides make narrow ways one-way by themselves, where the traffic is dense
 * enough for that to pay.
 */
package rubato.search.guide;
