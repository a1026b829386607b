package rubato.format.fleet;

import java.util.List;
import java.util.Optional;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.work.Battery;
import rubato.model.work.Role;
import rubato.model.work.Stop;

/** The keys of a robot that dispatch reads: {@code kind}, {@code parking} and {@code battery}. */
public final class RoleSection {
  /** Seconds from full to empty and back, where the file leaves them to be learned. */
  private static final double USUAL_SECONDS = 7200;

  private static final double LONGEST = 1e8;

  private RoleSection() {}

  /** Unknown keys are added to the problems. */
  public static Role read(Entry robot, List<String> problems) {
    String kind = robot.label("kind").orElse("");
    List<Stop> parking = robot.find("parking").map(RoleSection::parking).orElse(List.of());
    Optional<Battery> battery = robot.find("battery").map(section -> battery(section, problems));
    return robot.where().blame(() -> new Role(kind, parking, battery));
  }

  /** A list of numbers is one pose, even where stations have such names. */
  private static List<Stop> parking(Entry entry) {
    boolean several =
        entry.isList()
            && entry.list().stream()
                .anyMatch(item -> !item.isText() || !Where.isNumber(item.text()));
    return (several ? entry.list() : List.of(entry))
        .stream().map(item -> JobSection.place(item, 0)).toList();
  }

  private static Battery battery(Entry section, List<String> problems) {
    problems.addAll(
        section.unknownKeys(
            "driving", "standing", "charging", "reserve", "charge", "chargers", "topic"));
    double driving = rate(section, "driving").orElse(1 / USUAL_SECONDS);
    double standing = rate(section, "standing").orElse(0.0);
    if (standing > driving) {
      throw section
          .get("standing")
          .where()
          .error(
              "standing is the seconds that a full battery lasts at rest, so it is no less than"
                  + " driving");
    }
    var rates =
        new Battery.Rates(driving, standing, rate(section, "charging").orElse(1 / USUAL_SECONDS));
    return new Battery(
        rates,
        section
            .find("reserve")
            .map(entry -> share(entry, "reserve", 0.8))
            .orElse(Battery.USUAL_RESERVE),
        section.find("charge").stream().mapToDouble(entry -> share(entry, "charge", 1)).findFirst(),
        section.find("chargers").map(Entry::oneOrMore).orElse(List.of()).stream()
            .map(Entry::text)
            .toList());
  }

  private static Optional<Double> rate(Entry section, String key) {
    return section
        .find(key)
        .map(
            seconds -> {
              if (!Where.isNumber(seconds.text()) || seconds.number() < 20) {
                throw seconds
                    .where()
                    .error(
                        key
                            + " is in seconds, from 20 up, such as 14400 for four hours, not "
                            + Where.quote(seconds.text()));
              }
              return 1 / seconds.number(0, LONGEST);
            });
  }

  private static double share(Entry entry, String key, double most) {
    if (entry.text().contains("%") || entry.number() > 1) {
      throw entry
          .where()
          .error(key + " is a share, such as 0.2 for 20%, not " + Where.quote(entry.text()));
    }
    return entry.number(0, most);
  }

  /** Where a robot's sensor_msgs/BatteryState comes from. */
  public static String batteryTopic(Entry robot, String name) {
    return robot
        .find("battery")
        .flatMap(section -> section.find("topic"))
        .map(Connections::topic)
        .orElse(FleetRobot.usualBatteryTopic(name));
  }
}
