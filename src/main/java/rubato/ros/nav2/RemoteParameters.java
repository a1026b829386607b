package rubato.ros.nav2;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.ros.client.port.Port;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.RclInterfaces;

/** Another node's parameters, as they were when they were last read. */
final class RemoteParameters {
  private static final long ANSWER_WITHIN = Micros.of(2);

  private final NodeRuntime node;
  private final Predicate<String> wanted;
  private final Port.Client<RclInterfaces.Prefixes, RclInterfaces.Listing> list;
  private final Port.Client<RclInterfaces.Names, RclInterfaces.Values> get;
  private Optional<Values> values = Optional.empty();
  private long askedAt = -Micros.FOREVER;
  private int round;

  /** Some values, by name. */
  record Values(Map<String, RclInterfaces.Value> byName) {
    static final Values NONE = new Values(Map.of());

    OptionalDouble number(String name) {
      RclInterfaces.Value value = byName.getOrDefault(name, RclInterfaces.Value.NOT_SET);
      double number =
          value.type() == RclInterfaces.Value.INTEGER
              ? (double) value.integerValue()
              : value.doubleValue();
      return number > 0 && number < 1e6 ? OptionalDouble.of(number) : OptionalDouble.empty();
    }

    boolean flag(String name, boolean otherwise) {
      return byName.containsKey(name) ? byName.get(name).boolValue() : otherwise;
    }

    String text(String name) {
      return byName.getOrDefault(name, RclInterfaces.Value.NOT_SET).stringValue();
    }

    List<String> texts(String name) {
      return byName.getOrDefault(name, RclInterfaces.Value.NOT_SET).stringArrayValue();
    }
  }

  RemoteParameters(NodeRuntime node, String owner, Predicate<String> wanted) {
    this.node = node;
    this.wanted = wanted;
    list = node.port().client(RclInterfaces.LIST, owner + "/list_parameters");
    get = node.port().client(RclInterfaces.GET, owner + "/get_parameters");
  }

  Optional<Values> values() {
    return values;
  }

  boolean isAvailable() {
    return list.isAvailable() && get.isAvailable();
  }

  /** Drops what was read, and any answer that is on its way. */
  void forget() {
    values = Optional.empty();
    askedAt = -Micros.FOREVER;
    round++;
  }

  /** Reads them if they are unknown, or older than so many microseconds. */
  void refresh(long age) {
    long now = node.clock().wall();
    if (now - askedAt < (values.isEmpty() ? ANSWER_WITHIN : age) || !isAvailable()) {
      return;
    }
    askedAt = now;
    int asked = round;
    // rclcpp answers with no value at all if one name is unknown, so the names come first.
    list.call(
        new RclInterfaces.Prefixes(List.of()),
        listing -> {
          List<String> names = listing.result().names().stream().filter(wanted).distinct().toList();
          get.call(new RclInterfaces.Names(names), answer -> take(asked, names, answer.values()));
        });
  }

  private void take(int asked, List<String> names, List<RclInterfaces.Value> read) {
    if (asked == round && read.size() == names.size()) {
      values =
          Optional.of(
              new Values(
                  IntStream.range(0, names.size())
                      .boxed()
                      .collect(Collectors.toMap(names::get, read::get))));
    }
  }
}
