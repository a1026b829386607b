package rubato.trajectory;

import java.util.ArrayDeque;
import java.util.Deque;
import rubato.model.Micros;
import rubato.model.Pose;

/** Carries a measured pose forward by the commands that were given since it was measured. */
public final class DeadReckoning {
  private record Given(long time, Twist twist) {}

  private static final long MEMORY = Micros.of(1);

  private final Deque<Given> commands = new ArrayDeque<>();

  public void commanded(long time, Twist twist) {
    commands.add(new Given(time, twist));
    while (commands.element().time < time - MEMORY) {
      commands.remove();
    }
  }

  public Pose predict(Pose measured, long measuredAt, long now) {
    Pose pose = measured;
    long time = measuredAt;
    Twist twist = Twist.STOP;
    for (Given given : commands) {
      if (given.time > time) {
        pose = twist.appliedTo(pose, Micros.toSeconds(given.time - time));
        time = given.time;
      }
      twist = given.twist;
    }
    return twist.appliedTo(pose, Micros.toSeconds(Math.max(0, now - time)));
  }
}
