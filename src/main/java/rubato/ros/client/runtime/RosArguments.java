package rubato.ros.client.runtime;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.format.ParamsFile;
import rubato.model.BadInputException;
import rubato.ros.client.port.Binding;

/** The {@code --ros-args} of a command line: the node's name, its remappings and its parameters. */
public final class RosArguments {
  private static final Pattern RULE =
      Pattern.compile("(?:(\\w+):)?(?:ros(?:topic|service)://)?([^:]+):=(.*)", Pattern.DOTALL);
  private static final Pattern TOKEN = Pattern.compile("[A-Za-z_]\\w*");
  private static final Map<String, String> SHORT =
      Map.of("-r", "--remap", "-p", "--param", "-e", "--enclave");
  private static final Set<String> WITH_VALUE =
      Set.of(
          "--remap",
          "--param",
          "--params-file",
          "--enclave",
          "--log-level",
          "--log-config-file",
          "--log-file-name");
  private static final Pattern SWITCH =
      Pattern.compile("--(en|dis)able-(rosout|stdout|external-lib)-logs");

  private record Flag(String name, String value) {}

  private record Rule(@Nullable String node, String from, String to) {}

  private final List<Flag> flags = new ArrayList<>();
  private final String name;
  private final String namespace;
  private final List<Rule> remaps;

  public RosArguments(String defaultName, List<String> arguments) {
    boolean inside = false;
    for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
      String word = words.next();
      String flag = SHORT.getOrDefault(word, word);
      if (word.equals("--ros-args") || word.equals("--")) {
        inside = !word.equals("--");
      } else if (inside
          && (SWITCH.matcher(word).matches() || (WITH_VALUE.contains(flag) && words.hasNext()))) {
        flags.add(new Flag(flag, WITH_VALUE.contains(flag) ? words.next() : ""));
      } else {
        throw new BadInputException(
            "cannot use the argument '"
                + word
                + "' here; write, for example, --ros-args -p fleet_file:=fleet.yaml");
      }
    }
    remaps = valuesOf("--remap").map(RosArguments::rule).toList();
    name =
        rulesFor(defaultName)
            .filter(rule -> rule.from.equals("__node") || rule.from.equals("__name"))
            .map(Rule::to)
            .findFirst()
            .orElse(defaultName);
    namespace =
        rulesFor(name)
            .filter(rule -> rule.from.equals("__ns"))
            .map(Rule::to)
            .findFirst()
            .orElse("/");
    if (!TOKEN.matcher(name).matches() || !(namespace.equals("/") || isAbsoluteName(namespace))) {
      throw new BadInputException(
          "'"
              + name
              + "' in '"
              + namespace
              + "' is not a valid node name and namespace; a namespace begins with a slash");
    }
  }

  private static boolean isAbsoluteName(String text) {
    return text.startsWith("/")
        && Arrays.stream(text.substring(1).split("/", -1)).allMatch(TOKEN.asMatchPredicate());
  }

  private static Rule rule(String text) {
    Matcher parts = RULE.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException("cannot read '" + text + "'; write name:=value");
    }
    return new Rule(parts.group(1), parts.group(2), parts.group(3));
  }

  private Stream<String> valuesOf(String flag) {
    return flags.stream().filter(one -> one.name.equals(flag)).map(Flag::value);
  }

  private Stream<Rule> rulesFor(String node) {
    return remaps.stream().filter(rule -> rule.node == null || rule.node.equals(node));
  }

  public Binding.Identity identity() {
    return new Binding.Identity(
        name, namespace, valuesOf("--enclave").reduce("", (earlier, later) -> later));
  }

  public String fullName() {
    return expand(name);
  }

  private String expand(String topic) {
    if (topic.startsWith("~")) {
      return fullName() + topic.substring(1);
    }
    return topic.startsWith("/") ? topic : (namespace.equals("/") ? "" : namespace) + "/" + topic;
  }

  /** The absolute name of a topic, service or action, after remapping. */
  public String resolve(String topic) {
    String absolute = expand(topic);
    String resolved =
        rulesFor(name)
            .filter(rule -> expand(rule.from).equals(absolute))
            .map(rule -> expand(rule.to))
            .findFirst()
            .orElse(absolute);
    if (!isAbsoluteName(resolved)) {
      throw new BadInputException("'" + resolved + "' is not a valid ROS name");
    }
    return resolved;
  }

  /** The parameters that are given for this node, as text. A later one replaces an earlier one. */
  public Map<String, String> parameters() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Flag flag : flags) {
      if (flag.name.equals("--params-file")) {
        ParamsFile.read(Path.of(flag.value)).stream()
            .filter(setting -> isNamedBy(setting.node()))
            .forEach(setting -> values.put(setting.name(), setting.value()));
      } else if (flag.name.equals("--param")) {
        Rule rule = rule(flag.value);
        if (rule.node == null || rule.node.equals(name)) {
          values.put(rule.from, rule.to.replaceFirst("(?s)^(['\"])(.*)\\1$", "$2"));
        }
      }
    }
    return values;
  }

  /** In a parameter file, * stands for one part of a name, and ** for any number of them. */
  private boolean isNamedBy(String pattern) {
    return fullName()
        .matches(
            Arrays.stream(pattern.split("/"))
                .filter(part -> !part.isEmpty())
                .map(
                    part ->
                        part.equals("**")
                            ? "(/\\w+)*"
                            : part.equals("*") ? "/\\w+" : "/" + Pattern.quote(part))
                .collect(Collectors.joining()));
  }

  /** The logger's name, such as {@code fleet.rubato}. */
  String loggerName() {
    return fullName().substring(1).replace('/', '.');
  }

  String logLevel() {
    return valuesOf("--log-level")
        .filter(level -> !level.contains(":=") || level.startsWith(loggerName() + ":="))
        .map(level -> level.substring(level.indexOf('=') + 1))
        .reduce("info", (earlier, later) -> later);
  }

  boolean logsTo(String sink) {
    return flags.stream().noneMatch(flag -> flag.name.equals("--disable-" + sink + "-logs"));
  }

  /** A name in the namespace of an absolute one. */
  public static String beside(String name, String other) {
    return name.substring(0, name.lastIndexOf('/') + 1) + other;
  }
}
