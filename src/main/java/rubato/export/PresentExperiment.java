package rubato.export;

import java.util.Optional;
import java.util.OptionalDouble;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.model.BadInputException;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Trip;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.site.Moment;

/** An experiment that takes a running fleet from its present poses to its goals. */
public final class PresentExperiment {
  private static final double SECONDS_TO_PLAN = 10;

  private PresentExperiment() {}

  /** It plans, for some seconds, and throws if that fails. */
  public static Experiment of(Roadmap roadmap, Moment moment, PlannerOptions options, boolean fit) {
    return Experiment.of(
        Problem.between(
            roadmap,
            moment.members().stream()
                .filter(member -> !member.isRemoved())
                .map(member -> trip(member.entry().robot(), member.report()))
                .toList()),
        Optional.empty(),
        problem -> plan(problem, options),
        staging -> Planners.create(PlannerKind.AUTO).plan(staging, limits()).found(),
        fit);
  }

  /** Python, unless another is named. */
  public static Experiment.Language language(String name) {
    if (!name.matches("(?i)python|matlab|")) {
      throw new BadInputException("the language must be python or matlab");
    }
    return name.equalsIgnoreCase("matlab")
        ? Experiment.Language.MATLAB
        : Experiment.Language.PYTHON;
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

  private static Plan plan(Problem problem, PlannerOptions options) {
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
}
