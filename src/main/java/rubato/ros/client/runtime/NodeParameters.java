package rubato.ros.client.runtime;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import rubato.format.text.Where;
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.msg.RclInterfaces;
import rubato.ros.msg.Std;

/** A node's parameters, and the services through which {@code ros2 param} reaches them. */
public final class NodeParameters {
  /** A parameter's present value. */
  public static final class Declared {
    private final RclInterfaces.Descriptor descriptor;
    private RclInterfaces.Value value;
    private Consumer<String> check = text -> {};

    private Declared(RclInterfaces.Descriptor descriptor, RclInterfaces.Value value) {
      this.descriptor = descriptor;
      this.value = value;
    }

    public double number() {
      return value.doubleValue();
    }

    public long whole() {
      return value.integerValue();
    }

    public boolean flag() {
      return value.boolValue();
    }

    public String text() {
      return value.stringValue();
    }

    /** Adds a check, for now and for every change, that throws if it does not like a text. */
    public Declared checkedBy(Consumer<String> textCheck) {
      check = textCheck;
      check.accept(text());
      return this;
    }

    /** The value in this parameter's type, if it is allowed. */
    private RclInterfaces.Value accepted(RclInterfaces.Value given) {
      boolean widens =
          descriptor.type() == RclInterfaces.Value.DOUBLE
              && given.type() == RclInterfaces.Value.INTEGER;
      RclInterfaces.Value typed =
          widens ? RclInterfaces.Value.of((double) given.integerValue()) : given;
      if (typed.type() != descriptor.type()) {
        throw new BadInputException(
            "the parameter "
                + descriptor.name()
                + " must be "
                + List.of("true or false", "a whole number", "a number", "text")
                    .get(descriptor.type() - 1));
      }
      for (RclInterfaces.Range range : descriptor.floatingPointRange()) {
        if (!(typed.doubleValue() >= range.fromValue() && typed.doubleValue() <= range.toValue())) {
          throw new BadInputException(
              "the parameter "
                  + descriptor.name()
                  + " must be from "
                  + Numbers.brief(range.fromValue())
                  + " to "
                  + Numbers.brief(range.toValue()));
        }
      }
      check.accept(typed.stringValue());
      return typed;
    }
  }

  private final Map<String, String> given;
  private final Map<String, Declared> declared = new TreeMap<>();
  private final List<Runnable> listeners = new ArrayList<>();
  private Consumer<List<RclInterfaces.Parameter>> announce = changes -> {};

  public NodeParameters(Map<String, String> given) {
    this.given = given;
  }

  public Declared number(
      String name, double value, double least, double most, boolean settable, String description) {
    return declare(
        name,
        RclInterfaces.Value.of(value),
        List.of(new RclInterfaces.Range(least, most)),
        settable,
        description);
  }

  public Declared whole(String name, long value, String description) {
    return declare(name, RclInterfaces.Value.of(value), List.of(), false, description);
  }

  public Declared flag(String name, boolean value, String description) {
    return declare(name, RclInterfaces.Value.of(value), List.of(), false, description);
  }

  public Declared text(String name, String value, boolean settable, String description) {
    return declare(name, RclInterfaces.Value.of(value), List.of(), settable, description);
  }

  private Declared declare(
      String name,
      RclInterfaces.Value value,
      List<RclInterfaces.Range> range,
      boolean settable,
      String description) {
    var parameter =
        new Declared(
            new RclInterfaces.Descriptor(name, value.type(), description, !settable, range), value);
    String text = given.get(name);
    if (text != null) {
      parameter.value =
          parameter.accepted(
              value.type() == RclInterfaces.Value.STRING
                  ? RclInterfaces.Value.of(text)
                  : parse(text.strip()));
    }
    declared.put(name, parameter);
    return parameter;
  }

  private static RclInterfaces.Value parse(String text) {
    if (text.matches("(?i)true|yes|on|false|no|off")) {
      return RclInterfaces.Value.of(text.matches("(?i)true|yes|on"));
    }
    if (text.matches("[-+]?\\d{1,18}")) {
      return RclInterfaces.Value.of(Long.parseLong(text));
    }
    return Where.isNumber(text)
        ? RclInterfaces.Value.of(Double.parseDouble(text))
        : RclInterfaces.Value.of(text);
  }

  /** The names that were given but that no parameter has. */
  public List<String> unknown() {
    return given.keySet().stream().filter(name -> !declared.containsKey(name)).toList();
  }

  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Makes all the changes or none. */
  public RclInterfaces.Verdict set(List<RclInterfaces.Parameter> changes) {
    List<RclInterfaces.Parameter> accepted = new ArrayList<>();
    for (RclInterfaces.Parameter change : changes) {
      Declared parameter = declared.get(change.name());
      if (parameter == null || parameter.descriptor.readOnly()) {
        return new RclInterfaces.Verdict(
            false,
            parameter == null
                ? "there is no such parameter"
                : "the parameter " + change.name() + " can only be set when the node starts");
      }
      try {
        accepted.add(
            new RclInterfaces.Parameter(change.name(), parameter.accepted(change.value())));
      } catch (BadInputException refusal) {
        return new RclInterfaces.Verdict(false, String.valueOf(refusal.getMessage()));
      }
    }
    accepted.forEach(change -> requireNonNull(declared.get(change.name())).value = change.value());
    listeners.forEach(Runnable::run);
    announce.accept(accepted);
    return new RclInterfaces.Verdict(true, "");
  }

  void serve(Port port, RosArguments names, RosClock clock) {
    var events =
        port.advertise(RclInterfaces.EVENT, names.resolve("/parameter_events"), Qos.RELIABLE);
    announce =
        changes ->
            events.publish(
                new RclInterfaces.Event(Std.Time.ofMicros(clock.now()), names.fullName(), changes));
    port.serve(
        RclInterfaces.LIST,
        names.resolve("~/list_parameters"),
        (request, reply) ->
            reply.accept(
                new RclInterfaces.Listing(
                    new RclInterfaces.Names(
                        declared.keySet().stream()
                            .filter(
                                name ->
                                    request.prefixes().isEmpty()
                                        || request.prefixes().contains(name))
                            .toList()))));
    port.serve(
        RclInterfaces.GET,
        names.resolve("~/get_parameters"),
        (request, reply) ->
            reply.accept(
                new RclInterfaces.Values(request.names().stream().map(this::valueOf).toList())));
    port.serve(
        RclInterfaces.GET_TYPES,
        names.resolve("~/get_parameter_types"),
        (request, reply) -> {
          ByteBuffer types = ByteBuffer.allocate(request.names().size());
          request.names().forEach(name -> types.put((byte) valueOf(name).type()));
          reply.accept(new RclInterfaces.Types(types.array()));
        });
    port.serve(
        RclInterfaces.DESCRIBE,
        names.resolve("~/describe_parameters"),
        (request, reply) ->
            reply.accept(
                new RclInterfaces.Descriptors(
                    request.names().stream()
                        .map(
                            name ->
                                find(name)
                                    .map(parameter -> parameter.descriptor)
                                    .orElse(
                                        new RclInterfaces.Descriptor(
                                            name, 0, "", false, List.of())))
                        .toList())));
    port.serve(
        RclInterfaces.SET,
        names.resolve("~/set_parameters"),
        (request, reply) ->
            reply.accept(
                new RclInterfaces.Verdicts(
                    request.parameters().stream().map(change -> set(List.of(change))).toList())));
    port.serve(
        RclInterfaces.SET_ATOMICALLY,
        names.resolve("~/set_parameters_atomically"),
        (request, reply) ->
            reply.accept(new RclInterfaces.JointVerdict(set(request.parameters()))));
  }

  private Optional<Declared> find(String name) {
    return Optional.ofNullable(declared.get(name));
  }

  private RclInterfaces.Value valueOf(String name) {
    return find(name).map(parameter -> parameter.value).orElse(RclInterfaces.Value.NOT_SET);
  }
}
