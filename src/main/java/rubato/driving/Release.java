package rubato.driving;

import java.util.List;
import java.util.OptionalDouble;
import rubato.model.motion.Leg;

/**
 * All that a robot may drive now.
 *
 * @param passed how many lanes it has driven before these, which tells new legs from known ones
 * @param place where it last was, as a leg without length
 * @param facing what it turns to at the end
 * @param parks whether its route ends there
 * @param near metres from the end within which it has arrived
 * @param moreAt when more will be released, if it may take its time until then; else in the past
 */
public record Release(
    long passed,
    Leg place,
    List<Leg> legs,
    OptionalDouble facing,
    boolean parks,
    double near,
    long moreAt) {
  /** The leg that ends where the robot must stop. */
  Leg last() {
    return legs.isEmpty() ? place : legs.get(legs.size() - 1);
  }
}
