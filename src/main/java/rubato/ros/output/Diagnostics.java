package rubato.ros.output;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.driving.Finding;
import rubato.execution.RobotReport;
import rubato.model.Numbers;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.link.Links;
import rubato.ros.msg.Display;
import rubato.ros.pose.MissingPoses;
import rubato.site.SiteService;

/** Publishes each robot's health, and names the fix for the failures that are otherwise silent. */
public final class Diagnostics {
  /** Discovery takes a moment, so nothing is logged as missing in the first few rounds. */
  private static final int ROUNDS_OF_GRACE = 5;

  private final NodeRuntime node;
  private final Links links;
  private final SiteService service;
  private final MissingPoses missing;

  private final Port.Publisher<Display.Diagnoses> publisher;
  private final Map<String, String> logged = new HashMap<>();
  private @Nullable Map<String, List<String>> graph;
  private int rounds;

  public Diagnostics(NodeRuntime node, Links links, SiteService service) {
    this.node = node;
    this.service = service;
    this.links = links;
    missing = new MissingPoses(links.sources(), links::inputs);
    publisher =
        node.port().advertise(Display.DIAGNOSTICS, node.resolve("/diagnostics"), Qos.RELIABLE);
  }

  public void publish() {
    graph = null;
    rounds++;
    List<RobotReport> reports = service.robots();
    List<Display.Diagnosis> all =
        new ArrayList<>(
            IntStream.range(0, reports.size())
                .mapToObj(
                    robot ->
                        reports.get(robot).status() == RobotReport.Status.REMOVED
                            ? ofRemoved(robot, reports.get(robot).name())
                            : of(robot, reports.get(robot)))
                .toList());
    long removed =
        reports.stream().filter(report -> report.status() == RobotReport.Status.REMOVED).count();
    long well =
        IntStream.range(0, all.size())
            .filter(
                robot ->
                    all.get(robot).level() == Display.Diagnosis.OK
                        && reports.get(robot).status() != RobotReport.Status.REMOVED)
            .count();
    long troubled = all.stream().filter(one -> one.level() != Display.Diagnosis.OK).count();
    long heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .map(MemoryPoolMXBean::getCollectionUsage)
            .filter(Objects::nonNull)
            .mapToLong(usage -> usage.getUsed())
            .sum();
    all.add(
        new Display.Diagnosis(
            troubled > 0 || service.isPaused() ? Display.Diagnosis.WARN : Display.Diagnosis.OK,
            prefix() + "fleet",
            service.isPaused()
                ? "paused; call " + node.resolve("~/resume")
                : well + " of " + (reports.size() - removed) + " robots are well",
            "",
            List.of(
                value("plans applied", (double) service.plansApplied()),
                value("groups in conflict", (double) service.conflicts().groups()),
                value("of these, settled by LS-rM*", (double) service.conflicts().settled()),
                value("heap after collection (MB)", heap / 1e6))));
    if (service.keptIn().isPresent()) {
      String trouble = service.savingTrouble();
      all.add(
          new Display.Diagnosis(
              trouble.isEmpty() ? Display.Diagnosis.OK : Display.Diagnosis.ERROR,
              prefix() + "saved state",
              trouble.isEmpty() ? "kept in " + service.keptIn().get() : trouble,
              service.keptIn().get(),
              List.of()));
    }
    publisher.publish(new Display.Diagnoses(node.clock().header(""), all));
  }

  private String prefix() {
    return node.fullName().substring(1) + ": ";
  }

  private Map<String, List<String>> graph() {
    if (graph == null) {
      graph = node.port().topicTypes();
    }
    return graph;
  }

  private Display.Diagnosis ofRemoved(int robot, String name) {
    Optional<String> danger =
        service
            .seenOnSite(robot)
            .map(
                at ->
                    "it was removed, but is seen at "
                        + at
                        + ", and nothing keeps clear of it; call "
                        + node.resolve("~/add_robot")
                        + " with its name");
    danger.ifPresent(text -> node.log().throttled("removed " + name, name + ": " + text));
    return new Display.Diagnosis(
        danger.isPresent() ? Display.Diagnosis.ERROR : Display.Diagnosis.OK,
        prefix() + name,
        danger.orElse("removed"),
        name,
        List.of());
  }

  private Display.Diagnosis of(int robot, RobotReport report) {
    List<Finding> findings = service.findings(robot);
    String fault = fault(robot, report);
    links.of(robot).diagnosed(rounds > ROUNDS_OF_GRACE ? fault : "");
    boolean hindered =
        switch (report.status()) {
          case OFF_ROADMAP, HALTED, STALLED, OUT_OF_SERVICE -> true;
          default -> false;
        };
    String message =
        fault.isEmpty()
            ? report.status().label() + (report.detail().isEmpty() ? "" : ": " + report.detail())
            : fault;
    // Numbers in a message change all the time, and are no reason to log it again.
    String gist =
        fault.isEmpty() && report.status() != RobotReport.Status.OFF_ROADMAP
            ? ""
            : message.replaceAll("[\\d.]", "");
    if (rounds > ROUNDS_OF_GRACE
        && !gist.equals(logged.put(report.name(), gist))
        && !gist.isEmpty()) {
      node.log().warn("{}: {}", report.name(), message);
    }
    return new Display.Diagnosis(
        !fault.isEmpty()
            ? Display.Diagnosis.ERROR
            : hindered || !findings.isEmpty() ? Display.Diagnosis.WARN : Display.Diagnosis.OK,
        prefix() + report.name(),
        message
            + findings.stream()
                .map(finding -> "; it " + finding.text())
                .collect(Collectors.joining()),
        report.name(),
        Stream.concat(
                Stream.of(
                    value("pose age (s)", report.poseAge()),
                    value("distance from lane (m)", report.offLane()),
                    value("lateness (s)", report.lateness())),
                findings.stream().map(finding -> value(finding.quantity(), finding.measured())))
            .toList());
  }

  /** What is wrong with its links, and how to fix that; empty if nothing is. */
  private String fault(int robot, RobotReport report) {
    boolean unheard =
        report.status() == RobotReport.Status.NO_POSE
            || report.status() == RobotReport.Status.SILENT
            || !node.clock().trouble().isEmpty();
    return Stream.of(
            unheard
                ? missing.explain(
                    links.of(robot).input(),
                    report.detail(),
                    graph(),
                    rounds >= ROUNDS_OF_GRACE - 1)
                : report.status() == RobotReport.Status.STALLED
                    ? links.of(robot).input().weakness()
                    : "",
            report.status() == RobotReport.Status.OUT_OF_SERVICE
                ? ""
                : links.of(robot).output().complaint(report.status(), this::graph),
            report.pose().isEmpty() ? service.guess(robot) : "")
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(". Also, "));
  }

  private static Display.KeyValue value(String key, double value) {
    return new Display.KeyValue(key, Numbers.brief(value));
  }
}
