package rubato.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HandlerType;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.format.fleet.JobSection;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.Spot;
import rubato.model.work.Load;
import rubato.model.work.Refusal;
import rubato.model.work.Stations;
import rubato.site.Answer;
import rubato.site.Moment;
import rubato.site.Request;
import rubato.view.Json;
import rubato.view.Painter;

/** Robots and their goals. */
record RobotRoutes(SiteThread site, Watcher watcher, Stations stations) {
  private static final List<String> STATUSES =
      Stream.of(RobotReport.Status.values()).map(RobotReport.Status::label).toList();

  void addTo(Routes routes) {
    routes.view("/robots", this::list);
    routes.view("/robots/{name}", this::show);
    routes.operate(HandlerType.POST, "/robots", this::add);
    routes.operate(
        HandlerType.DELETE,
        "/robots/{name}",
        call -> site.meet(new Request.RemoveRobot(call.name(), call.flag("force")), call));
    routes.operate(
        HandlerType.PUT,
        "/robots/{name}/service",
        call ->
            site.meet(
                new Request.SetInService(
                    call.name(), call.body("in_service").get("in_service").flag()),
                call));
    routes.operate(HandlerType.PUT, "/robots/{name}/load", this::setLoad);
    routes.operate(
        HandlerType.PUT,
        "/robots/{name}/charge",
        call ->
            site.meet(
                new Request.SetCharge(call.name(), call.body("charge").get("charge").number()),
                call));
    routes.operate(HandlerType.PUT, "/robots/{name}/goal", this::sendOne);
    routes.operate(HandlerType.DELETE, "/robots/{name}/goal", this::cancel);
    routes.operate(HandlerType.POST, "/goals", this::sendAll);
  }

  private void list(Call call) {
    List<String> wanted = call.queryList("status", STATUSES);
    Watcher.Sight sight = watcher.fresh();
    call.answer(
        Json.object()
            .<JsonNode>set(
                "robots",
                Json.array(
                    sight.moment().members().stream()
                        .filter(
                            one ->
                                wanted.isEmpty()
                                    ? !one.isRemoved()
                                    : wanted.contains(one.report().status().label()))
                        .map(one -> Painter.robotIn(sight.picture(), one)))));
  }

  private void show(Call call) {
    Watcher.Sight sight = watcher.fresh();
    call.answer(Painter.robotIn(sight.picture(), sight.moment().member(call.name())));
  }

  /** A name alone takes back a robot that was removed. */
  private void add(Call call) {
    Entry body = call.body();
    String name = body.get("name").text();
    String entry =
        body.map().size() == 1
            ? name
            : call.isYaml() ? call.text() : Json.read(call.text()).toString();
    Answer.Done done = site.ask(new Request.AddRobot(entry), call);
    call.locate("/robots/", name);
    call.answer(201, done);
  }

  private void setLoad(Call call) {
    Entry body = call.body("loaded", "load");
    site.meet(
        new Request.SetLoad(
            call.name(), Load.of(body.get("loaded").flag(), body.label("load").orElse(""))),
        call);
  }

  /** A spot that the same request has given to another robot comes last. */
  private Spot spot(Entry goal, String robot, Collection<Spot> taken) {
    List<Spot> spots = stations.spotsOf(JobSection.place(goal.get("at"), 0));
    List<Spot> left = spots.stream().filter(spot -> !taken.contains(spot)).toList();
    return spots.size() == 1 || left.isEmpty()
        ? spots.get(0)
        : watcher.fresh().moment().freest(left, robot);
  }

  private Sent send(String robot, Spot spot, Call call) {
    var id = new AtomicLong();
    return new Sent(
        id,
        site.send(
            service -> {
              Goal goal = service.newGoal(spot);
              id.set(goal.id());
              return new Request.SendGoal(robot, goal);
            },
            call));
  }

  /** A goal on its way to the site, which gives it its id. */
  private record Sent(AtomicLong id, CompletableFuture<Answer> answer) {}

  private static ObjectNode result(String robot, Sent sent) {
    Answer answer = sent.answer.join();
    ObjectNode json =
        Json.object()
            .put("robot", robot)
            .put("accepted", answer instanceof Answer.Done)
            .put("message", answer.message());
    return answer instanceof Answer.Refused refused
        ? json.put("code", refused.code().label())
        : json.put("goal", sent.id.get());
  }

  private void sendOne(Call call) {
    Sent sent = send(call.name(), spot(call.body("at"), call.name(), List.of()), call);
    SiteThread.done(sent.answer.join());
    call.answer(result(call.name(), sent));
  }

  /** All are handed over before any is waited for, so that they share their saves. */
  private void sendAll(Call call) {
    Map<String, Spot> goals = new LinkedHashMap<>();
    for (Entry goal : call.body("goals").get("goals").list()) {
      Call.refuse(goal.unknownKeys("robot", "at"));
      String robot = goal.get("robot").text();
      if (goals.put(robot, spot(goal, robot, goals.values())) != null) {
        throw goal.where().error("there are two goals for " + Where.quote(robot));
      }
    }
    Map<String, Sent> sent = new LinkedHashMap<>();
    goals.forEach((robot, spot) -> sent.put(robot, send(robot, spot, call)));
    call.answer(
        Json.object()
            .<JsonNode>set(
                "goals",
                Json.array(
                    sent.entrySet().stream().map(one -> result(one.getKey(), one.getValue())))));
  }

  private void cancel(Call call) {
    Moment moment = watcher.fresh().moment();
    Moment.Member member = moment.member(call.name());
    if (moment.jobsByRobot().containsKey(member.name())) {
      throw Refusal.Code.CONFLICT.because(member.name() + " is doing a job; cancel that");
    }
    Goal goal =
        member
            .report()
            .goal()
            .orElseThrow(() -> Refusal.Code.CONFLICT.because(member.name() + " has no goal"));
    site.meet(new Request.CancelGoal(member.name(), goal.id()), call);
  }
}
