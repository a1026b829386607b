package rubato.ros.input;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.export.Experiment;
import rubato.format.Fleet;
import rubato.model.BadInputException;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Trip;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Own;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.site.RealTime;
import rubato.site.SiteService;

/** Serves ~/export_robotarium: a script for the robots' present poses and goals. */
public final class RobotariumService {
  private static final double SECONDS_TO_PLAN = 10;

  private final NodeRuntime node;
  private final Fleet fleet;

  private final PlannerOptions options;
  private final SiteService service;
  private final Executor worker = RealTime.worker("rubato-export");
  private boolean busy;

  public RobotariumService(
      NodeRuntime node, Fleet fleet, PlannerOptions options, SiteService service) {
    this.node = node;
    this.fleet = fleet;
    this.options = options;
    this.service = service;
  }

  public void serve() {
    node.port()
        .serve(
            Own.EXPORT,
            node.resolve("~/export_robotarium"),
            (request, reply) -> {
              if (busy) {
                reply.accept(refusal("another export is under way; try again"));
                return;
              }
              busy = true;
              List<RobotReport> reports = service.robots();
              List<Site.Entry> robots = service.site().entries();
              worker.execute(
                  () -> {
                    Own.ExportResponse response = export(request, robots, reports);
                    node.handIn(
                        () -> {
                          busy = false;
                          reply.accept(response);
                        });
                  });
            });
  }

  private Own.ExportResponse export(
      Own.ExportRequest request, List<Site.Entry> robots, List<RobotReport> reports) {
    try {
      if (!request.language().matches("(?i)python|matlab|")) {
        return refusal("the language must be python or matlab");
      }
      var problem =
          Problem.between(
              fleet.roadmap(),
              IntStream.range(0, reports.size())
                  .filter(robot -> reports.get(robot).status() != RobotReport.Status.REMOVED)
                  .mapToObj(robot -> trip(robots.get(robot).robot(), reports.get(robot)))
                  .toList());
      Experiment experiment =
          Experiment.of(
              problem,
              Optional.empty(),
              this::plan,
              staging -> Planners.create(PlannerKind.AUTO).plan(staging, limits()).found(),
              request.fit());
      return new Own.ExportResponse(
          true,
          String.join("; ", experiment.changes()),
          experiment.script(
              request.language().equalsIgnoreCase("matlab")
                  ? Experiment.Language.MATLAB
                  : Experiment.Language.PYTHON),
          experiment.robotCount(),
          experiment.secondsToBook());
    } catch (RuntimeException failure) {
      return refusal(
          failure instanceof BadInputException
              ? String.valueOf(failure.getMessage())
              : "internal error: " + failure);
    }
  }

  private static Trip trip(Robot robot, RobotReport report) {
    Pose pose =
        report.pose().orElseThrow(() -> new BadInputException(robot.name() + " has sent no pose"));
    Point start = report.released().isEmpty() ? pose.position() : report.released().get(0);
    Spot goal =
        report
            .goal()
            .map(Goal::spot)
            .orElse(new Spot(report.destination().orElse(start), OptionalDouble.empty()));
    return new Trip(robot, new Spot(start, OptionalDouble.of(pose.yaw())), goal);
  }

  private Plan plan(Problem problem) {
    PlanResult result = Planners.create(options).plan(problem, limits());
    return result
        .found()
        .orElseThrow(
            () ->
                new BadInputException(
                    result instanceof PlanResult.NoSolution proof
                        ? "there is no solution: " + proof.reason()
                        : "no plan was found in time"));
  }

  private static Limits limits() {
    return Limits.seconds(SECONDS_TO_PLAN, System::nanoTime);
  }

  private static Own.ExportResponse refusal(String why) {
    return new Own.ExportResponse(false, why, "", 0, 0);
  }
}
