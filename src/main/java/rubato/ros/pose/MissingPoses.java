package rubato.ros.pose;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.format.fleet.PoseSource;
import rubato.ros.client.port.Topic;
import rubato.ros.client.runtime.RosArguments;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;

/**
 * Says why a robot has no pose, and offers fleet file lines from the topics and frames that exist.
 */
public final class MissingPoses {
  private static final int MOST_OFFERS = 3;

  /** A tf topic that is looked into stays subscribed to. */
  private static final int MOST_TREES = 8;

  private static final List<String> BASES = List.of("base_footprint", "base_link");
  private static final Pattern PLAIN = Pattern.compile("[\\w/]{1,200}");

  /**
   * A source that some robot could have.
   *
   * @param names its topic and frame, which may say whose it is
   */
  private record Offer(String names, String text) {}

  private final PoseSources sources;
  private final Supplier<List<PoseInput>> inputs;
  private final Set<String> lookedInto = new HashSet<>();

  public MissingPoses(PoseSources sources, Supplier<List<PoseInput>> inputs) {
    this.sources = sources;
    this.inputs = inputs;
  }

  /**
   * The reason and the fix.
   *
   * @param silence what the coordinator knows
   * @param graph the types on each topic
   * @param mayOffer whether discovery has had its time
   */
  public String explain(
      PoseInput input, String silence, Map<String, List<String>> graph, boolean mayOffer) {
    String clock = sources.node().clock().trouble();
    if (!clock.isEmpty()) {
      return clock;
    }
    String reason =
        !input.complaint().isEmpty()
            ? input.complaint()
            : graph.getOrDefault(input.topic(), List.of()).stream()
                .filter(type -> !type.equals(input.type()))
                .findFirst()
                .map(
                    type ->
                        input.topic()
                            + " carries "
                            + type
                            + ", not "
                            + input.type()
                            + "; correct pose.type")
                .orElse(
                    silence
                        + " on "
                        + input.topic()
                        + "; start the robot, or check pose.topic, ROS_DOMAIN_ID and the network");
    return mayOffer && input.mayBeMisnamed() ? reason + offers(input, graph) : reason;
  }

  private String offers(PoseInput input, Map<String, List<String>> graph) {
    List<Offer> all =
        Stream.concat(fromTransforms(input, graph), fromTopics(input, graph))
            .filter(
                offer ->
                    inputs.get().stream()
                        .noneMatch(other -> !other.equals(input) && isNamed(offer.names, other)))
            .toList();
    List<Offer> own = all.stream().filter(offer -> isNamed(offer.names, input)).toList();
    // Messages on its own topic show that the robot is none of the others.
    return all.isEmpty()
            || (own.isEmpty()
                && !input.complaint().isEmpty()
                && input.entry().pose().type() != PoseSource.Type.TF)
        ? ""
        : (own.isEmpty() ? all : own)
            .stream()
                .limit(MOST_OFFERS)
                .map(Offer::text)
                .collect(
                    Collectors.joining(
                        "; or ",
                        own.isEmpty()
                            ? ". If one of these is this robot, give it "
                            : ". In the fleet file, give it ",
                        ""));
  }

  private static boolean isNamed(String names, PoseInput input) {
    return ("/" + names + "/").contains("/" + input.entry().robot().name() + "/");
  }

  private static Stream<String> topicsOf(Topic<?> type, Map<String, List<String>> graph) {
    return graph.keySet().stream()
        .filter(topic -> graph.getOrDefault(topic, List.of()).contains(type.type()))
        .sorted();
  }

  private Stream<Offer> fromTransforms(PoseInput input, Map<String, List<String>> graph) {
    return topicsOf(Geometry.TF, graph)
        .filter(topic -> !topic.endsWith("_static"))
        .filter(
            topic ->
                isNamed(topic, input)
                    || lookedInto.contains(topic)
                    || topic.equals("/tf")
                    || (lookedInto.size() < MOST_TREES
                        && inputs.get().stream().noneMatch(other -> isNamed(topic, other))))
        .flatMap(topic -> lookInto(topic).stream().flatMap(tree -> fromTree(topic, tree)));
  }

  private Optional<TfTree> lookInto(String topic) {
    lookedInto.add(topic);
    return sources.node().has(Geometry.TF.type())
        ? Optional.of(sources.tree(topic))
        : Optional.empty();
  }

  private Stream<Offer> fromTree(String topic, TfTree tree) {
    Map<String, String> baseOfPrefix = new TreeMap<>();
    for (String base : BASES) {
      tree.frames().stream()
          .filter(frame -> frame.endsWith(base) && PLAIN.matcher(frame).matches())
          .forEach(
              frame ->
                  baseOfPrefix.putIfAbsent(
                      frame.substring(0, frame.length() - base.length()), frame));
    }
    return baseOfPrefix.values().stream()
        .filter(
            frame ->
                tree.find(frame, tree.root(frame))
                    .filter(lookup -> !lookup.moving().isEmpty())
                    .isPresent())
        .map(
            frame -> {
              String root = tree.root(frame);
              String condition =
                  tree.find(frame, sources.mapFrame()).isPresent()
                      ? ""
                      : root.endsWith("odom")
                          ? ", once localisation joins '"
                              + root
                              + "' to '"
                              + sources.mapFrame()
                              + "'"
                          : ", with the parameter map_frame set to '" + root + "'";
              return new Offer(
                  topic + "/" + frame,
                  "pose: {type: tf, topic: " + topic + ", frame: " + frame + "}" + condition);
            });
  }

  /**
   * The graph does not tell publishers from subscribers, so what the node listens to is left out.
   */
  private Stream<Offer> fromTopics(PoseInput input, Map<String, List<String>> graph) {
    Set<String> own = inputs.get().stream().flatMap(PoseInput::topics).collect(Collectors.toSet());
    Predicate<String> foreign =
        topic ->
            (!own.contains(topic)
                    || (topic.equals(input.topic())
                        && graph.getOrDefault(topic, List.of()).size() > 1))
                && !topic.startsWith(sources.node().fullName() + "/")
                && !topic.matches(".*(goal|initial).*");
    return Stream.of(
            topicsOf(Geometry.ESTIMATE, graph)
                .filter(foreign)
                .map(
                    topic ->
                        new Offer(
                            topic,
                            "pose: {type: amcl, topic: "
                                + topic
                                + odometryBeside(topic, graph)
                                + "}")),
            topicsOf(Geometry.POSE_STAMPED, graph)
                .filter(foreign)
                .map(
                    topic ->
                        new Offer(
                            topic,
                            "pose: {type: pose, topic: "
                                + topic
                                + "}, with an origin unless that is in the frame '"
                                + sources.mapFrame()
                                + "'")),
            topicsOf(Nav.ODOMETRY, graph)
                .filter(foreign)
                .map(
                    topic ->
                        new Offer(
                            topic,
                            "pose: {topic: "
                                + topic
                                + ", origin: [X, Y, YAW]}, with where it was switched on")))
        .flatMap(offers -> offers);
  }

  private static String odometryBeside(String topic, Map<String, List<String>> graph) {
    String beside = RosArguments.beside(topic, "odom");
    return graph.containsKey(beside) ? ", odometry: " + beside : "";
  }
}
