package rubato.ros.input;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import rubato.execution.Changes;
import rubato.execution.Coordinator;
import rubato.format.FleetFile;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.work.Area;
import rubato.ros.FleetLoader;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.PortException;
import rubato.ros.client.port.Qos;
import rubato.ros.client.port.Service;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.link.Links;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.SiteTypes;
import rubato.ros.settings.NodeSettings;

/** Adds and removes robots, takes them out of service, and closes areas, while the node runs. */
public final class ChangeServices {
  private static final int LONGEST_ENTRY = 10_000;

  private final NodeRuntime node;
  private final NodeSettings settings;
  private final FleetLoader.Loaded loaded;
  private final Coordinator coordinator;
  private final Links links;
  private final Requests requests;
  private final Consumer<String> onAdded;
  private final Map<String, String> added;
  private final Set<String> beingAdded = new HashSet<>();
  private final Port.Publisher<SiteTypes.SiteState> site;

  /** The listener gets the name of each robot that is added. */
  public ChangeServices(
      NodeRuntime node,
      NodeSettings settings,
      FleetLoader.Loaded loaded,
      Coordinator coordinator,
      Links links,
      Requests requests,
      Consumer<String> onAdded) {
    this.node = node;
    this.settings = settings;
    this.loaded = loaded;
    this.coordinator = coordinator;
    this.links = links;
    this.requests = requests;
    this.onAdded = onAdded;
    added = new LinkedHashMap<>(loaded.added());
    site = node.port().advertise(SiteTypes.SITE, node.resolve("~/site"), Qos.LATCHED);
  }

  /** By name, the entries of the present robots that the fleet file does not have. */
  public Map<String, String> added() {
    Map<String, String> present = new LinkedHashMap<>(added);
    removed().forEach(present::remove);
    return present;
  }

  public void serve() {
    Changes changes = coordinator.changes();
    node.port()
        .serve(
            SiteTypes.ADD_ROBOT,
            node.resolve("~/add_robot"),
            (request, reply) -> node.handIn(() -> add(request.robot().strip(), reply)));
    serve(SiteTypes.REMOVE_ROBOT, "~/remove_robot", this::remove);
    serve(
        SiteTypes.SET_IN_SERVICE,
        "~/set_in_service",
        request -> {
          changes.setInService(request.name(), request.inService());
          return request.name() + (request.inService() ? " is in service" : " is out of service");
        });
    serve(
        SiteTypes.CLOSE_AREA,
        "~/close_area",
        request -> {
          changes.closeArea(
              new Area(
                  request.name(),
                  request.corners().stream().map(at -> new Point(at.x(), at.y())).toList()));
          return "closed";
        });
    serve(
        SiteTypes.BY_NAME,
        "~/reopen_area",
        request -> {
          changes.reopenArea(request.name());
          return "reopened";
        });
    publish();
  }

  private <Q> void serve(
      Service<Q, SiteTypes.Answer> type, String name, Function<Q, String> change) {
    requests.serve(
        type,
        name,
        change.andThen(
            done -> {
              publish();
              return done;
            }));
  }

  private List<String> removed() {
    return coordinator.changes().removedRobots();
  }

  private String remove(SiteTypes.Removal request) {
    int robot = links.names().indexOf(request.name());
    if (robot >= 0 && !request.force() && !removed().contains(request.name())) {
      Optional<Point> at = links.seenOn(loaded.fleet().roadmap(), robot);
      if (at.isPresent()) {
        throw new BadInputException(
            request.name()
                + " is still seen at "
                + at.get()
                + ", where others would drive into it; take it off the floor and switch it off, or"
                + " set force");
      }
    }
    coordinator.changes().removeRobot(request.name());
    return request.name() + " is removed, and its floor is free";
  }

  /** A Nav2 robot is added once its server has said how it drives. */
  private void add(String text, Consumer<SiteTypes.Answer> reply) {
    try {
      int known = links.names().indexOf(text);
      FleetRobot entry =
          known >= 0 && !added.containsKey(text)
              ? links.entries().get(known)
              : read(added.getOrDefault(text, text));
      String name = entry.robot().name();
      if ((links.names().contains(name) && !removed().contains(name))
          || beingAdded.contains(name)) {
        throw new BadInputException("the fleet has a robot '" + name + "' already");
      }
      if (known >= 0) {
        requests.answer(() -> admit(links.entries().get(known)), reply);
        return;
      }
      Supplier<String> admission =
          () -> {
            beingAdded.remove(name);
            String done = admit(loaded.asDriven(entry));
            added.put(name, text);
            return done;
          };
      loaded
          .nav2()
          .whenRead(
              entry,
              settings.execution().startupTimeout(),
              () -> requests.answer(admission, reply));
      beingAdded.add(name);
    } catch (BadInputException refusal) {
      reply.accept(Requests.refusal(refusal));
    } catch (PortException refusal) {
      reply.accept(Requests.refusal(ofTopics(refusal)));
    }
  }

  private static BadInputException ofTopics(PortException refusal) {
    return new BadInputException(
        "one of its topics cannot be made; if this node has used that with another type, choose"
            + " another or restart the node ("
            + refusal.getMessage()
            + ")");
  }

  /** The topics of the fleet file's robots stay theirs, since each start checks them. */
  private FleetRobot read(String text) {
    if (text.length() > LONGEST_ENTRY || !text.contains(":")) {
      throw new BadInputException(
          "give the name of a robot that was removed, or an entry such as {name: r9, radius: 0.2,"
              + " speed: 0.5}, in at most "
              + LONGEST_ENTRY
              + " characters");
    }
    List<String> removed = removed();
    FleetRobot stated =
        FleetFile.robot(
            text,
            "robot",
            links.entries().stream()
                .filter(
                    other ->
                        loaded.isInFile(other.robot().name())
                            || !removed.contains(other.robot().name()))
                .toList());
    FleetRobot entry = settings.simulatedRobots() ? stated.simulated() : stated;
    if (loaded.isInFile(entry.robot().name())) {
      throw new BadInputException(
          "the fleet file has a robot '"
              + entry.robot().name()
              + "'; if that was removed, give its name alone");
    }
    if (links.entries().size() >= FleetFile.MAX_ROBOTS) {
      throw new BadInputException("a fleet has at most " + FleetFile.MAX_ROBOTS + " robots");
    }
    FleetLoader.typesFor(entry)
        .filter(type -> !node.has(type))
        .findFirst()
        .ifPresent(
            type -> {
              throw new BadInputException(
                  "this robot needs " + type + "; install its package, and restart the node");
            });
    loaded.fleet().parkingOf(entry);
    return entry;
  }

  private String admit(FleetRobot entry) {
    String name = entry.robot().name();
    try {
      links.connect(
          entry,
          loaded.nav2().of(entry.robot()),
          () -> coordinator.changes().addRobot(loaded.siteEntry(entry)));
    } catch (PortException refusal) {
      throw ofTopics(refusal);
    }
    onAdded.accept(name);
    publish();
    return name
        + " is added; until its first pose, "
        + coordinator.guess(links.names().indexOf(name));
  }

  private void publish() {
    site.publish(
        new SiteTypes.SiteState(
            node.clock().header(settings.mapFrame()),
            loaded.fleet().stations().entrySet().stream()
                .map(
                    one ->
                        new SiteTypes.Station(one.getKey(), Geometry.Placement.of(one.getValue())))
                .toList(),
            coordinator.changes().closedAreas().stream()
                .map(
                    area ->
                        new SiteTypes.Outline(
                            area.name(), area.corners().stream().map(Geometry.Vector::of).toList()))
                .toList(),
            removed()));
  }
}
