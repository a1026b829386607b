package rubato.ros.msg;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** action_msgs, and the parts that all actions' hidden services share. */
public final class Actions {
  public static final int UNKNOWN = 0;
  public static final int EXECUTING = 2;
  public static final int SUCCEEDED = 4;
  public static final int CANCELED = 5;
  public static final int ABORTED = 6;

  public static final Topic<Statuses> STATUS =
      new Topic<>("action_msgs/msg/GoalStatusArray", Statuses.class);
  public static final Service<CancelRequest, CancelResponse> CANCEL =
      new Service<>("action_msgs/srv/CancelGoal", CancelRequest.class, CancelResponse.class);

  private Actions() {}

  /** A goal's id. */
  public record Uuid(byte[] uuid) {
    public static Uuid random() {
      UUID id = UUID.randomUUID();
      return new Uuid(
          ByteBuffer.allocate(16)
              .putLong(id.getMostSignificantBits())
              .putLong(id.getLeastSignificantBits())
              .array());
    }

    /** The id in a form that can be compared. */
    public BigInteger key() {
      return new BigInteger(1, uuid);
    }
  }

  /** A goal, and when it was accepted. */
  public record GoalInfo(Uuid goalId, Std.Time stamp) {}

  /** A goal's status. */
  public record Status(GoalInfo goalInfo, int status) {}

  /** The statuses of a server's goals. */
  public record Statuses(List<Status> statusList) {}

  /** The answer to a goal. */
  public record Accepted(boolean accepted, Std.Time stamp) {}

  /** Asks for a goal's result. */
  public record ResultRequest(Uuid goalId) {}

  /** Cancels one goal, all up to a time, or with neither all. */
  public record CancelRequest(GoalInfo goalInfo) {}

  /** The goals that are being cancelled. */
  public record CancelResponse(int returnCode, List<GoalInfo> goalsCanceling) {}
}
