package rubato.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.execution.Wait;
import rubato.model.Micros;
import rubato.model.work.Stop;
import rubato.site.Event;
import rubato.site.Moment;

/** What needs a person, with what to do about it. What has stopped work comes first. */
final class Alerts {
  /** A failed job is shown for so long, and so many at most. */
  private static final long FAILURE_SHOWN = Micros.of(900);

  private static final int MOST_FAILURES = 20;

  /** Waiting does not end these. */
  private static final Set<Wait.Kind> LASTING =
      EnumSet.of(
          Wait.Kind.AREA_ON_GOAL,
          Wait.Kind.AREA_IN_WAY,
          Wait.Kind.SILENT_IN_WAY,
          Wait.Kind.STUCK_IN_WAY,
          Wait.Kind.BLOCKED,
          Wait.Kind.NO_OPEN_LANES,
          Wait.Kind.PLAN,
          Wait.Kind.NO_ROBOT,
          Wait.Kind.NO_KIND,
          Wait.Kind.NO_BATTERY,
          Wait.Kind.LOADED,
          Wait.Kind.UNKNOWN_ROBOT,
          Wait.Kind.OUT_OF_SERVICE,
          Wait.Kind.STUCK_ROBOT);

  private static final int MOST_NAMED = 3;

  /** For so long, a robot that was removed still counts as seen by a pose from before that. */
  private static final long LINGERS = Micros.of(3.5);

  private record Failure(long time, JobReport job) {}

  private final Deque<Failure> failures = new ArrayDeque<>();

  private final WorkAlerts work = new WorkAlerts();
  private final Map<String, Long> changedAt = new HashMap<>();

  void hear(Event event) {
    if (event.what() instanceof Event.RobotChanged) {
      changedAt.put(event.what().robot(), event.time());
    }
    if (event.what() instanceof Event.JobChanged changed
        && changed.job().stage() == JobReport.Stage.FAILED) {
      failures.addFirst(new Failure(event.time(), changed.job()));
    }
    if (failures.size() > MOST_FAILURES) {
      failures.removeLast();
    }
  }

  ArrayNode of(Moment moment) {
    failures.removeIf(failure -> moment.time() - failure.time > FAILURE_SHOWN);
    return Json.array(
        Stream.of(
                ofSite(moment),
                moment.members().stream()
                    .filter(member -> !isJustRemoved(member, moment))
                    .flatMap(Alerts::ofRobot),
                work.of(moment),
                ofWaits(moment),
                moment.jobs().stream().flatMap(Alerts::ofStay),
                failures.stream().map(Alerts::ofFailure),
                moment.members().stream().flatMap(Alerts::ofFindings))
            .flatMap(some -> some));
  }

  private boolean isJustRemoved(Moment.Member member, Moment moment) {
    return member.isRemoved()
        && moment.time() - changedAt.getOrDefault(member.name(), 0L) < LINGERS;
  }

  static ObjectNode alert(String kind, String level, String title, String advice) {
    return Json.object()
        .put("kind", kind)
        .put("level", level)
        .put("title", title)
        .put("advice", advice);
  }

  static String sentence(String words) {
    return words.isEmpty() ? "" : words + ". ";
  }

  private static Stream<ObjectNode> ofSite(Moment moment) {
    Stream.Builder<ObjectNode> all = Stream.builder();
    if (!moment.savingTrouble().isEmpty()) {
      all.add(
          alert(
              "not_saving",
              "error",
              "The site cannot save, so robots stop",
              "See to the disk, and the site goes on by itself. The cause is that "
                  + moment.savingTrouble()
                  + "."));
    }
    if (moment.paused()) {
      all.add(
          alert(
              "paused",
              "warning",
              "The fleet is paused",
              "Make sure that the floor is clear, and resume."));
    }
    return all.build();
  }

  private static Stream<ObjectNode> ofRobot(Moment.Member member) {
    RobotReport report = member.report();
    String name = member.name();
    String why = sentence(member.complaint().isEmpty() ? report.detail() : member.complaint());
    ObjectNode alert =
        switch (report.status()) {
          case NO_POSE, SILENT ->
              alert(
                  "silent",
                  "error",
                  name + " is not heard from",
                  "Check that it is switched on and on the network, or take it off the floor and"
                      + " remove it.");
          case STALLED ->
              alert(
                  "stalled",
                  "error",
                  name + " does not move",
                  "Look for something in its way, or a pressed emergency stop.");
          case OFF_ROADMAP ->
              alert(
                  "off_lanes",
                  "warning",
                  name + " is off its lanes",
                  "If it does not rejoin by itself, move it nearer to a lane.");
          default ->
              member.intruding().isPresent()
                  ? alert(
                      "intruding",
                      "error",
                      name + " was removed, but is still on the floor",
                      "Nothing keeps clear of it. Take it off the floor, or add it again.")
                  : member.complaint().isEmpty() || member.isRemoved()
                      ? null
                      : alert(
                          "link",
                          "error",
                          name + " has a fault in its connection",
                          "Pass this on to whoever set it up.");
        };
    return Stream.ofNullable(alert).map(one -> one.put("robot", name).put("detail", why.strip()));
  }

  /** One alert for each cause, however many it holds up. */
  private static Stream<ObjectNode> ofWaits(Moment moment) {
    Map<Wait, List<String>> held = new LinkedHashMap<>();
    BiConsumer<Wait, String> note =
        (wait, who) -> {
          if (LASTING.contains(wait.kind())) {
            held.computeIfAbsent(wait, unused -> new ArrayList<>()).add(who);
          }
        };
    moment.members().forEach(member -> note.accept(member.report().awaited(), member.name()));
    moment.jobs().stream()
        .filter(job -> job.stage() == JobReport.Stage.QUEUED)
        .forEach(job -> note.accept(job.awaited(), "the job " + job.job().id()));
    return held.entrySet().stream().map(one -> ofWait(one.getKey(), one.getValue()));
  }

  static String named(List<String> names) {
    return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }

  private static ObjectNode ofWait(Wait wait, List<String> held) {
    boolean noPlan = wait.kind() == Wait.Kind.PLAN || wait.kind() == Wait.Kind.NO_OPEN_LANES;
    ObjectNode alert =
        alert(
            "held_up",
            "warning",
            "Held up: " + named(held),
            (sentence(wait.words()) + (noPlan ? "Clear its way, or cancel its work." : ""))
                .strip());
    if (noPlan) {
      alert.put("robot", held.get(0));
    }
    if (!wait.area().isEmpty()) {
      alert.put("area", wait.area());
    }
    return wait.robot().isEmpty() ? alert : alert.put("robot", wait.robot());
  }

  private static Stream<ObjectNode> ofStay(JobReport job) {
    Stop stop = job.job().stops().get(job.stop());
    return job.stage() == JobReport.Stage.STAYING && job.stayLeft() == Stop.UNTIL_TOLD
        ? Stream.of(
            alert(
                    "until_told",
                    "task",
                    job.robot() + " waits at " + stop.describe(),
                    "Let the job " + job.job().id() + " proceed when the robot may leave.")
                .put("robot", job.robot())
                .put("job", job.job().id()))
        : Stream.empty();
  }

  private static ObjectNode ofFailure(Failure failure) {
    String id = failure.job.job().id();
    return alert(
            "job_failed",
            "warning",
            "The job " + id + " has failed",
            "See to any load, and give the job anew if it is still wanted.")
        .put("job", id)
        .put("detail", sentence(failure.job.detail()).strip());
  }

  private static Stream<ObjectNode> ofFindings(Moment.Member member) {
    return member.findings().stream()
        .map(
            finding ->
                alert(
                        "finding",
                        "task",
                        member.name() + " drives worse than its fleet file says",
                        "It " + finding.text() + ".")
                    .put("robot", member.name()));
  }
}
