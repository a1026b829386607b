package rubato.cli;

import picocli.CommandLine.Option;
import rubato.sim.Faults;

/** What goes wrong in a simulation. */
final class FaultOptions {
  @Option(names = "--delays", description = "Robots slow down now and then.")
  private boolean delays;

  @Option(names = "--stalls", description = "Robots stop for up to 12 s.")
  private boolean stalls;

  @Option(names = "--outages", description = "Robots drop off the network for up to 12 s.")
  private boolean outages;

  @Option(names = "--pushes", description = "Robots are shoved off their lanes.")
  private boolean pushes;

  @Option(
      names = "--noise",
      paramLabel = "METRES",
      description = "Standard deviation of measured positions.")
  private double noise;

  @Option(
      names = "--latency",
      paramLabel = "SECONDS",
      description = "Of each pose and each command.")
  private double latency;

  @Option(
      names = "--loss",
      paramLabel = "SHARE",
      description = "Of poses and commands, from 0 to below 1.")
  private double loss;

  Faults faults() {
    return new Faults(
        delays ? 4 : 0,
        stalls ? 0.5 : 0,
        outages ? 0.3 : 0,
        pushes ? 0.5 : 0,
        noise,
        latency,
        loss);
  }
}
