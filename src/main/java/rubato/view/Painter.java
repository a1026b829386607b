package rubato.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.site.Event;
import rubato.site.Logged;
import rubato.site.Moment;

/** Makes pictures of a site, from its moments and the events between them. One thread uses it. */
public final class Painter {
  private static final int EVENTS_SHOWN = 100;

  /** A goal that a robot has reached, and has had no work since. */
  private record Arrival(Point at, long time) {}

  private final Alerts alerts = new Alerts();
  private final Map<String, Arrival> arrivals = new HashMap<>();
  private final Map<String, WayAhead> ways = new HashMap<>();
  private final Deque<String> events = new ArrayDeque<>();
  private long eventCount;

  /** Returns the event as the page gets it. */
  public String hear(Event event) {
    Event.What what = event.what();
    if (what instanceof Event.GoalEnded ended && ended.outcome().end() == Goal.End.REACHED) {
      arrivals.put(ended.robot(), new Arrival(ended.goal().spot().position(), event.time()));
    } else if (what instanceof Event.GoalGiven
        || what instanceof Event.RobotChanged
        || (what instanceof Event.JobChanged changed
            && changed.job().stage() == JobReport.Stage.GOING)) {
      arrivals.remove(what.robot());
    }
    alerts.hear(event);
    String json = Json.event(Logged.of(event)).toString();
    events.add(json);
    eventCount++;
    if (events.size() > EVENTS_SHOWN) {
      events.remove();
    }
    return json;
  }

  public Picture paint(Moment moment) {
    Map<String, String> parts = new LinkedHashMap<>();
    Map<String, JobReport> jobs = moment.jobsByRobot();
    parts.put("site", site(moment).toString());
    parts.put("chargers", Json.array(moment.chargers().stream().map(Json::charger)).toString());
    parts.put("alerts", alerts.of(moment).toString());
    // In millimetres and milliradians, which are half as long to write.
    var poses = new StringJoiner(",", "[", "]");
    for (int number = 0; number < moment.members().size(); number++) {
      Moment.Member member = moment.members().get(number);
      poses.add(member.pose().map(Painter::brief).orElse("null"));
      parts.put(
          "robot/" + member.name(),
          robot(member, jobs.get(member.name()), moment.time()).put("number", number).toString());
      parts.put(
          "route/" + member.name(),
          ways.computeIfAbsent(member.name(), name -> new WayAhead()).of(member));
    }
    parts.put("poses", poses.toString());
    moment
        .jobs()
        .forEach(
            job -> parts.put("job/" + job.job().id(), Json.job(job, moment.time()).toString()));
    return new Picture(
        moment.time(), Collections.unmodifiableMap(parts), List.copyOf(events), eventCount);
  }

  private static String brief(Pose pose) {
    return "["
        + Math.round(1000 * pose.position().x())
        + ","
        + Math.round(1000 * pose.position().y())
        + ","
        + Math.round(1000 * pose.yaw())
        + "]";
  }

  private static ObjectNode site(Moment moment) {
    return Json.object()
        .put("paused", moment.paused())
        .put("open_jobs", moment.jobCount())
        .put("saving_trouble", Json.unlessEmpty(moment.savingTrouble()))
        .set("closed_areas", Json.array(moment.closed().stream().map(Json::area)));
  }

  /** All that a picture has of a robot, as the API gives it. */
  public static ObjectNode robotIn(Picture picture, Moment.Member member) {
    ObjectNode json = Json.read(requireNonNull(picture.parts().get("robot/" + member.name())));
    json.set("pose", member.pose().map(Json::pose).orElse(null));
    return json.put("pose_age", Json.number(member.report().poseAge()))
        .put("lateness", Json.number(member.report().lateness()))
        .put("planner", Json.unlessEmpty(member.report().planner()))
        .putRawValue("route", new RawValue(picture.parts().get("route/" + member.name())));
  }

  private ObjectNode robot(Moment.Member member, @Nullable JobReport job, long now) {
    RobotReport report = member.report();
    Optional<Arrival> arrival = Optional.ofNullable(arrivals.get(member.name()));

    ObjectNode json =
        Json.object()
            .put("name", report.name())
            .put("kind", Json.unlessEmpty(member.entry().role().kind()))
            .put("loaded", report.load().isCarried())
            .put("load", Json.unlessEmpty(report.load().set()))
            .put("radius", member.entry().body())
            .put("speed", member.entry().robot().speed())
            .put("status", report.status().label())
            .put("detail", report.detail())
            .put("job", job == null ? null : job.job().id())
            .put(
                "arrives_at",
                report.secondsToGo() > 0 ? Json.timeIn(report.secondsToGo(), now) : null)
            .put("arrived_at", arrival.map(one -> Json.time(one.time)).orElse(null))
            .put("off_goal", arrival.filter(one -> hasLeft(member, one.at)).isPresent());
    json.set("waits_for", Json.waiting(report.awaited()));
    json.set(
        "goal",
        report.goal().filter(goal -> job == null).map(goal -> Json.spot(goal.spot())).orElse(null));
    json.set("destination", report.destination().map(Json::point).orElse(null));
    json.set("parking", member.parking().map(Json::spot).orElse(null));
    json.set("battery", report.battery().map(Json::battery).orElse(null));
    json.set(
        "last_goal",
        member
            .lastOutcome()
            .map(one -> Json.object().put("end", one.end().label()).put("reason", one.reason()))
            .orElse(null));
    return json;
  }

  private static boolean hasLeft(Moment.Member member, Point goal) {
    return member
        .pose()
        .filter(pose -> pose.position().distanceTo(goal) > member.entry().body())
        .isPresent();
  }
}
