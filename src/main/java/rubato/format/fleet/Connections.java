package rubato.format.fleet;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import rubato.format.FleetFile;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.Pose;

/** Reads how a fleet file's robots talk: the sections {@code pose} and {@code drive}. */
public final class Connections {
  private static final Pattern TOPIC =
      Pattern.compile("(~/|/)?[A-Za-z_]\\w*(/[A-Za-z_]\\w*){0,20}");
  private static final List<String> NAV2_KEYS =
      List.of("server", "controller", "goal_checker", "progress_checker");

  private final List<String> problems;

  /** Unknown keys and shared topics are added to the problems. */
  public Connections(List<String> problems) {
    this.problems = problems;
  }

  public PoseSource pose(Entry section, String robot) {
    problems.addAll(section.unknownKeys("type", "topic", "frame", "tf", "odometry", "origin"));
    PoseSource defaults =
        PoseSource.defaultFor(
            robot,
            section
                .find("type")
                .map(type -> type.oneOf(PoseSource.Type.class))
                .orElse(PoseSource.Type.ODOMETRY));
    Optional<Pose> origin =
        section
            .find("origin")
            .map(FleetFile::spot)
            .map(spot -> new Pose(spot.position(), spot.yaw().orElse(0)));
    if (origin.isPresent()
        && (section.find("tf").isPresent() || defaults.type() == PoseSource.Type.TF)) {
      throw section.where().error("a pose gets into the map frame by 'origin' or by tf, not both");
    }
    return new PoseSource(
        defaults.type(),
        section.find("topic").map(Connections::topic).orElse(defaults.topic()),
        section.find("frame").map(Entry::text).orElse(defaults.frame()),
        section.find("tf").map(Connections::topic).orElse(defaults.tfTopic()),
        section.find("odometry").map(Connections::topic).orElse(defaults.odometryTopic()),
        origin);
  }

  public Drive drive(Entry section, String robot) {
    problems.addAll(
        section.unknownKeys(
            "type", "topic", "server", "controller", "goal_checker", "progress_checker"));
    Drive defaults =
        Drive.defaultFor(
            robot,
            section
                .find("type")
                .map(type -> type.oneOf(Drive.Type.class))
                .orElse(Drive.Type.TWIST));
    for (String key : NAV2_KEYS) {
      if (defaults.type() != Drive.Type.NAV2 && section.find(key).isPresent()) {
        throw section.get(key).where().error(key + " is only for drive.type 'nav2'");
      }
    }
    return new Drive(
        defaults.type(),
        section.find("topic").map(Connections::topic).orElse(defaults.topic()),
        new Drive.Nav2(
            section.find("server").map(Connections::topic).orElse(""),
            section.find("controller").map(Entry::text).orElse(""),
            section.find("goal_checker").map(Entry::text).orElse(""),
            section.find("progress_checker").map(Entry::text).orElse("")));
  }

  public static String topic(Entry entry) {
    if (entry.text().length() > 200 || !TOPIC.matcher(entry.text()).matches()) {
      throw entry.where().error(Where.quote(entry.text()) + " is not a valid ROS topic name");
    }
    return entry.text();
  }

  /** Two robots on one topic would each be given the other's pose or commands. */
  public void requireOwnTopics(Path file, List<FleetRobot> entries) {
    Map<String, String> owners = new HashMap<>();
    for (FleetRobot entry : entries) {
      String pose =
          "the pose topic "
              + entry.pose().topic()
              + (entry.pose().type() == PoseSource.Type.TF
                  ? " and the frame " + entry.pose().frame()
                  : "");
      List<String> uses = new ArrayList<>(List.of(pose));
      if (entry.drive().type() != Drive.Type.TRAJECTORY) {
        uses.add("the drive topic " + entry.drive().topic());
      }
      entry
          .role()
          .battery()
          .ifPresent(unused -> uses.add("the battery topic " + entry.batteryTopic()));
      for (String use : uses) {
        String other = owners.put(use, entry.robot().name());
        if (other != null) {
          problems.add(file + ": " + other + " and " + entry.robot().name() + " share " + use);
        }
      }
    }
  }
}
