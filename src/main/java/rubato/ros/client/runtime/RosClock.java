package rubato.ros.client.runtime;

import java.time.Instant;
import rubato.model.Micros;
import rubato.ros.msg.Std;

/** ROS time for stamps, and beside it a steady time that pauses with it but never goes back. */
public final class RosClock {
  /** A simulator that is paused still publishes its time. */
  private static final long SILENCE = Micros.of(2);

  /** A reset sets the time back once. So many times in a row, it comes from two sources. */
  private static final int FLICKER = 3;

  private final boolean simulated;
  private final long startNanos = System.nanoTime();
  private long simulatedNow;
  private long simulatedSteady;
  private int jumpsBack;
  private long heardAt;
  private long jumpedAt = -Micros.FOREVER;
  private int jumpsInARow;

  public RosClock(boolean simulated) {
    this.simulated = simulated;
  }

  public static long systemMicros() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
  }

  /** Takes a message from /clock. */
  public void set(Std.Clock message) {
    long time = message.clock().micros();
    heardAt = wall();
    if (time < simulatedNow) {
      jumpsBack++;
      jumpsInARow = heardAt - jumpedAt < SILENCE ? jumpsInARow + 1 : 1;
      jumpedAt = heardAt;
    }
    // Time that goes back, and the time before the first message, did not pass.
    simulatedSteady += simulatedNow == 0 ? 0 : Math.max(0, time - simulatedNow);
    simulatedNow = time;
  }

  /** Why simulated time cannot be gone by, and how to fix it; empty if it can. */
  public String trouble() {
    if (!simulated) {
      return "";
    }
    if (simulatedNow == 0) {
      return "use_sim_time is set, but nothing publishes /clock; start the simulator and its"
          + " bridge, or unset it";
    }
    if (jumpsInARow >= FLICKER && wall() - jumpedAt < SILENCE) {
      return "two simulators publish /clock; end the other one and its bridge, or give each its own"
          + " ROS_DOMAIN_ID";
    }
    return wall() - heardAt > SILENCE
        ? "/clock has fallen silent; the simulator or its bridge has stopped"
        : "";
  }

  public boolean isSimulated() {
    return simulated;
  }

  /** Microseconds. Simulated time is 0 until /clock has spoken. */
  public long now() {
    return simulated ? simulatedNow : systemMicros();
  }

  public long steady() {
    return simulated ? simulatedSteady : wall();
  }

  /** Microseconds that have really passed, for what goes on while simulated time is paused. */
  public long wall() {
    return (System.nanoTime() - startNanos) / 1000;
  }

  /** Stamps from before a jump back cannot be compared with those after it. */
  public int jumpsBack() {
    return jumpsBack;
  }

  public Std.Header header(String frame) {
    return new Std.Header(Std.Time.ofMicros(now()), frame);
  }
}
