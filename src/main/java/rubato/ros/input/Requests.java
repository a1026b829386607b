package rubato.ros.input;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import rubato.format.fleet.JobSection;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.work.Action;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Names;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.ros.client.port.Service;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.SiteTypes;
import rubato.ros.msg.Std;
import rubato.site.Answer;
import rubato.site.Request;
import rubato.site.SiteService;

/** Turns the calls of ROS services into requests to the site, and its answers into responses. */
public final class Requests {
  /** ROS does not say who calls. */
  static final String ASKER = "ros";

  private final NodeRuntime node;
  private final SiteService service;
  private final String frame;

  public Requests(NodeRuntime node, SiteService service, String frame) {
    this.node = node;
    this.service = service;
    this.frame = frame;
  }

  public void serve() {
    serve(Std.TRIGGER, "~/pause", call -> new Request.Pause(), Requests::triggered);
    serve(Std.TRIGGER, "~/resume", call -> new Request.Resume(), Requests::triggered);
    serve(
        SiteTypes.SUBMIT_JOB,
        "~/submit_job",
        call -> new Request.SubmitJob(job(call)),
        Requests::submitted);
    serve(SiteTypes.BY_NAME, "~/cancel_job", call -> new Request.CancelJob(call.name()));
    serve(SiteTypes.BY_NAME, "~/proceed", call -> new Request.Proceed(call.name()));
    serve(
        SiteTypes.SET_PRIORITY,
        "~/set_priority",
        call -> new Request.SetPriority(call.job(), call.priority()));
    serve(
        SiteTypes.ANSWER_ACTION,
        "~/answer_action",
        call ->
            new Request.AnswerAction(call.job(), call.id(), answer(call.answer()), call.message()));
    serve(
        SiteTypes.SET_LOAD,
        "~/set_load",
        call -> new Request.SetLoad(call.robot(), Load.of(call.loaded(), call.load())));
    serve(SiteTypes.ADD_ROBOT, "~/add_robot", call -> new Request.AddRobot(call.robot()));
    serve(
        SiteTypes.REMOVE_ROBOT,
        "~/remove_robot",
        call -> new Request.RemoveRobot(call.name(), call.force()));
    serve(
        SiteTypes.SET_IN_SERVICE,
        "~/set_in_service",
        call -> new Request.SetInService(call.name(), call.inService()));
    serve(SiteTypes.CLOSE_AREA, "~/close_area", call -> new Request.CloseArea(area(call)));
    serve(SiteTypes.BY_NAME, "~/reopen_area", call -> new Request.ReopenArea(call.name()));
  }

  private <Q> void serve(
      Service<Q, SiteTypes.Answer> type, String name, Function<Q, Request> request) {
    serve(type, name, request, Requests::answered);
  }

  /** A request may make topics, which must wait until the port has finished its turn. */
  private <Q, A> void serve(
      Service<Q, A> type, String name, Function<Q, Request> request, Function<Answer, A> response) {
    node.port()
        .serve(
            type,
            node.resolve(name),
            (call, reply) -> {
              Consumer<Answer> respond = answer -> reply.accept(response.apply(answer));
              try {
                Request made = request.apply(call);
                node.handIn(() -> service.ask(made, ASKER, respond));
              } catch (BadInputException complaint) {
                respond.accept(Answer.Refused.of(complaint));
              }
            });
  }

  private static SiteTypes.Answer answered(Answer answer) {
    return new SiteTypes.Answer(
        answer instanceof Answer.Done,
        answer.message(),
        answer instanceof Answer.Refused refused ? refused.code().label() : "");
  }

  private static Std.TriggerResponse triggered(Answer answer) {
    return new Std.TriggerResponse(answer instanceof Answer.Done, answer.message());
  }

  private static SiteTypes.Submitted submitted(Answer answer) {
    SiteTypes.Answer plain = answered(answer);
    return new SiteTypes.Submitted(
        plain.success(),
        plain.message(),
        answer instanceof Answer.Done done ? done.id() : "",
        plain.code());
  }

  private static Area area(SiteTypes.Outline outline) {
    return new Area(
        outline.name(), outline.corners().stream().map(at -> new Point(at.x(), at.y())).toList());
  }

  private static Action.Answer answer(String word) {
    return Stream.of(Action.Answer.values())
        .filter(answer -> answer.name().equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "an answer is done, failed, retry or skip, not '" + Names.clip(word) + "'"));
  }

  private Job job(SiteTypes.NewJob request) {
    return new Job(
        request.id(),
        request.robot(),
        request.stops().stream().map(stop -> stop(stop).doing(stop.action().strip())).toList(),
        new Terms(
            request.kind(),
            request.priority(),
            JobSection.when(request.notBefore(), "not_before"),
            JobSection.when(request.due(), "due"),
            request.load()));
  }

  private Stop stop(SiteTypes.NewStop stop) {
    double stay = stop.untilTold() ? Stop.UNTIL_TOLD : stop.stay();
    if (!stop.station().isEmpty()) {
      return Stop.at(stop.station(), stay);
    }
    String given = stop.pose().header().frame();
    if (!given.isEmpty() && !given.equals(frame)) {
      throw new BadInputException(
          "a stop is in the frame '" + Names.clip(given) + "'; send it in '" + frame + "'");
    }
    return Stop.at(stop.pose().pose().toSpot(), stay);
  }
}
