package rubato.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.BatteryReport;
import rubato.execution.ChargerReport;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.model.Micros;
import rubato.model.work.Action;
import rubato.site.Moment;

/** The alerts about actions, loads, batteries, chargers and late jobs. */
final class WorkAlerts {
  /** An action that has outlasted its stay by so long may have nobody to run it. */
  private static final long UNANSWERED = Micros.of(20);

  // By the ids of the actions that have outlasted their stays, since when.
  private Map<Long, Long> overdueSince = Map.of();

  Stream<ObjectNode> of(Moment moment) {
    Map<Long, Long> overdue = new HashMap<>();
    for (JobReport job : moment.jobs()) {
      job.action()
          .filter(action -> job.stayLeft() == 0)
          .ifPresent(
              action ->
                  overdue.put(action.id(), overdueSince.getOrDefault(action.id(), moment.time())));
    }
    overdueSince = overdue;
    Set<String> atWork =
        moment.jobs().stream()
            .filter(job -> job.stage() != JobReport.Stage.QUEUED || job.stop() > 0)
            .map(JobReport::robot)
            .collect(Collectors.toSet());
    List<Moment.Member> present =
        moment.members().stream().filter(one -> !one.isRemoved()).toList();
    Set<String> unable =
        present.stream()
            .filter(one -> one.report().status() == RobotReport.Status.OUT_OF_SERVICE)
            .map(Moment.Member::name)
            .collect(Collectors.toSet());
    return Stream.of(
            moment.jobs().stream()
                .flatMap(
                    job ->
                        job
                            .action()
                            .flatMap(action -> ofAction(job, action, moment.time()))
                            .stream()),
            moment.chargers().stream().filter(ChargerReport::faulty).map(WorkAlerts::ofCharger),
            moment.chargers().stream()
                .filter(charger -> unable.contains(charger.robot()))
                .map(WorkAlerts::ofBlocked),
            present.stream()
                .flatMap(
                    one ->
                        one
                            .report()
                            .battery()
                            .flatMap(battery -> ofBattery(one.name(), battery))
                            .stream()),
            present.stream()
                .filter(one -> one.report().load().isCarried() && !atWork.contains(one.name()))
                .map(one -> ofLoad(one.name())),
            ofLateness(moment).stream())
        .flatMap(some -> some);
  }

  private Optional<ObjectNode> ofAction(JobReport job, Action action, long now) {
    String what =
        "'"
            + action.name()
            + "' of "
            + job.robot()
            + " at "
            + job.job().stops().get(job.stop()).describe();
    ObjectNode alert =
        switch (action.state()) {
          case FAILED ->
              Alerts.alert(
                  "action_failed",
                  "error",
                  "The action " + what + " has failed",
                  "See to it, and then retry it, skip it or cancel the job.");
          case UNSURE ->
              Alerts.alert(
                  "action_unsure",
                  "warning",
                  "The action " + what + " was asked before a restart",
                  "If no answer comes, look at the robot. Say that it is done, or retry it if it"
                      + " never ran.");
          case ASKED, CANCELLING ->
              now - overdueSince.getOrDefault(action.id(), now) < UNANSWERED
                  ? null
                  : Alerts.alert(
                      "action_open",
                      "task",
                      "The action " + what + " has not been answered",
                      "If no program runs it, say yourself whether it is done or has failed.");
          case DONE, SKIPPED -> null;
        };
    return Optional.ofNullable(alert)
        .map(
            one ->
                one.put("robot", job.robot())
                    .put("job", job.job().id())
                    .put("action", action.id())
                    .put("detail", Alerts.sentence(action.message()).strip()));
  }

  private static ObjectNode ofCharger(ChargerReport charger) {
    return Alerts.alert(
        "charger_faulty",
        "error",
        "The charger " + charger.name() + " does not charge",
        "Check its power and its contacts. Robots avoid it, and try it again every ten minutes.");
  }

  private static ObjectNode ofBlocked(ChargerReport charger) {
    return Alerts.alert(
            "charger_blocked",
            "task",
            charger.robot() + " is out of service on the charger " + charger.name(),
            "No other robot can charge there. Move it away, or return it to service.")
        .put("robot", charger.robot());
  }

  private static Optional<ObjectNode> ofBattery(String robot, BatteryReport battery) {
    ObjectNode alert = null;
    if (battery.suspect()) {
      alert =
          Alerts.alert(
              "not_charging",
              "error",
              robot + " has gained no charge at several chargers",
              "Check its contacts, and whether the chargers have power.");
    } else if (battery.source() == BatteryReport.Source.UNKNOWN
        && battery.state() != BatteryReport.State.FINE) {
      alert =
          Alerts.alert(
              "charge_unknown",
              "task",
              "Nothing tells the charge of " + robot,
              "It charges as if it were empty. Say how full it is, or have it publish its battery's"
                  + " state.");
    } else if (battery.state() == BatteryReport.State.NO_CHARGER) {
      alert =
          Alerts.alert(
              "battery_low",
              "error",
              robot + " is low, and can get to no charger that works",
              "Take off any load that lanes do not admit, see to the chargers, or charge it by"
                  + " hand.");
    } else if (battery.charge() < battery.reserve()
        && battery.state() != BatteryReport.State.AT_CHARGER) {
      alert =
          Alerts.alert(
              "battery_low",
              "warning",
              "The battery of " + robot + " is below its reserve",
              "See that nothing keeps it from a charger.");
    }
    return Optional.ofNullable(alert).map(one -> one.put("robot", robot));
  }

  private static ObjectNode ofLoad(String robot) {
    return Alerts.alert(
            "loaded",
            "task",
            robot + " still carries a load, and takes no other job",
            "Give it a job that drops the load, or unload it and say so.")
        .put("robot", robot);
  }

  private static Optional<ObjectNode> ofLateness(Moment moment) {
    List<String> late =
        moment.jobs().stream().filter(JobReport::late).map(job -> job.job().id()).toList();
    return late.stream()
        .findFirst()
        .map(
            first ->
                Alerts.alert(
                        "late",
                        "warning",
                        "Will be late: " + Alerts.named(late),
                        "Raise the priority of what matters most, or tell whoever is waiting.")
                    .put("job", first));
  }
}
