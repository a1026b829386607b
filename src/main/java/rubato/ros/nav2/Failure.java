package rubato.ros.nav2;

import java.util.Objects;
import rubato.driving.PathServer;
import rubato.ros.msg.Nav;

/** Why a controller server did not follow a path, with what to do about it. */
record Failure(String text, PathServer.State state) {
  static final Failure REJECTED =
      new Failure(
          "rejects paths, as it does until it is active; see Nav2's lifecycle manager, which waits"
              + " for a pose from localisation",
          PathServer.State.FAILED);
  static final Failure UNANSWERED =
      new Failure("does not answer; check the robot and the network", PathServer.State.FAILED);
  static final Failure CANCELLED =
      new Failure(
          "had its path cancelled by someone else; send this robot no other Nav2 goals",
          PathServer.State.FAILED);

  private static final String CLEAR =
      "; clear the way, or clear its local costmap if that shows what is not there";

  /** By the error codes of FollowPath. Humble has none. */
  static Failure of(Nav.FollowPathResult result) {
    String cause =
        switch (result.errorCode()) {
          case 0 ->
              "gave up, and only its log says why; something may be in the way, tf may be at fault,"
                  + " or another Nav2 goal has taken over";
          case 100 ->
              "failed, as it does for a wrong goal or progress checker; see its log, and set"
                  + " drive.goal_checker and drive.progress_checker";
          case 101 ->
              "does not know the controller; set drive.controller to one of its controller_plugins";
          case 102 ->
              "cannot transform the path; start localisation, and give it the same map_frame";
          case 103 ->
              "finds the path invalid, or far from the robot; check that Nav2 and pose.topic agree"
                  + " on where the robot is";
          case 104, 106 -> "finds no safe way along the path" + CLEAR;
          case 105 -> "makes no progress; release the robot's emergency stop" + CLEAR;
          case 107 -> "has a costmap that is out of date; check the robot's sensors";
          default -> "failed with error " + result.errorCode() + "; see its log";
        };
    String own = Objects.toString(result.errorMsg(), "");
    return new Failure(
        cause + (own.isEmpty() ? "" : " (" + own.substring(0, Math.min(200, own.length())) + ")"),
        switch (result.errorCode()) {
          case 0 -> PathServer.State.ABORTED;
          case 104, 105, 106 -> PathServer.State.OBSTRUCTED;
          default -> PathServer.State.FAILED;
        });
  }
}
