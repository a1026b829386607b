package rubato.execution;

/**
 * The coordinator's thresholds, in seconds, metres and radians.
 *
 * @param releaseHorizon how much driving is released ahead of a robot
 * @param reactionTime how long a robot goes on with its last command when no more reach it
 * @param poseTimeout a robot whose pose is older is told to stop
 * @param stallTimeout others go round a robot that makes no progress, or is silent, for so long
 * @param startupTimeout how long to wait for robots that were never heard from; 0 for ever
 * @param joinDistance how far a robot may drive to get onto the roadmap
 * @param replanGain routes that lead through their stops are replaced only by ones that save this
 *     share of their delay
 * @param goalPatience a goal is refused once it has been proven impossible for so long
 * @param keepGoal a robot that has reached a goal makes way for another's after so long
 * @param claimTimeout a job passes on from a robot that cannot get to its first stop for so long
 */
public record Settings(
    double releaseHorizon,
    double reactionTime,
    double poseTimeout,
    double stallTimeout,
    double startupTimeout,
    double joinDistance,
    double goalTolerance,
    double yawTolerance,
    double replanGain,
    double goalPatience,
    double keepGoal,
    double claimTimeout) {
  public static final Settings DEFAULTS =
      new Settings(3, 0.5, 0.5, 4, 10, 1.5, 0.05, 0.1, 0.15, 30, 15, 30);

  public Settings withKeepGoal(double seconds) {
    return new Settings(
        releaseHorizon,
        reactionTime,
        poseTimeout,
        stallTimeout,
        startupTimeout,
        joinDistance,
        goalTolerance,
        yawTolerance,
        replanGain,
        goalPatience,
        seconds,
        claimTimeout);
  }
}
