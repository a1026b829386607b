package rubato.execution.goals;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.model.work.Upkeep;
import rubato.model.work.Work;

/** Takes the goals that are given one by one, and tells how each has ended. */
public final class GoalDesk {
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook book;
  private final JobBoard jobs;
  private final JobRuns runs;
  private final Energy energy;
  private final Map<Integer, Goal> open = new TreeMap<>();
  private final Map<Integer, Goal.Outcome> lastOutcomes = new HashMap<>();
  // Of robots that the fleet does not have now.
  private final Map<String, Spot> orphans = new LinkedHashMap<>();
  private long lastId;

  public GoalDesk(
      Roster roster,
      Conditions conditions,
      Intents intents,
      GoalBook book,
      JobBoard jobs,
      JobRuns runs,
      Energy energy) {
    this.runs = runs;
    this.energy = energy;
    this.intents = intents;
    this.roster = roster;
    this.conditions = conditions;
    this.book = book;
    this.jobs = jobs;
  }

  /** A goal with an id that none had before. */
  public Goal numbered(Spot spot) {
    return new Goal(++lastId, spot);
  }

  /** The sender hears once how it ended. Returns why it was refused, if that was at once. */
  public Optional<BadInputException> give(
      Vehicle vehicle, Goal goal, Consumer<Goal.Outcome> sender) {
    return give(vehicle, goal, conditions.now(), sender);
  }

  private Optional<BadInputException> give(
      Vehicle vehicle, Goal goal, long since, Consumer<Goal.Outcome> sender) {
    Consumer<Goal.Outcome> listener =
        outcome -> {
          if (outcome.end() != Goal.End.REPLACED) {
            open.remove(vehicle.id(), goal);
          }
          lastOutcomes.put(vehicle.id(), outcome);
          conditions.commands().goalEnded(vehicle.id(), goal, outcome.end(), outcome.reason());
          sender.accept(outcome);
        };
    Berth berth;
    try {
      requireFree(vehicle);
      berth = berthFor(vehicle, goal);
      energy.requireChargeFor(vehicle, berth.at());
    } catch (BadInputException refusal) {
      listener.accept(new Goal.Outcome(Goal.End.REFUSED, String.valueOf(refusal.getMessage())));
      return Optional.of(refusal);
    }
    Runnable endOld = book.give(vehicle, berth, new Wish(goal, since), listener);
    open.put(vehicle.id(), goal);
    conditions.commands().goalAccepted(vehicle.id(), goal);
    endOld.run();
    return Optional.empty();
  }

  private Berth berthFor(Vehicle vehicle, Goal goal) {
    try {
      return book.berthFor(vehicle.robot(), goal.spot(), "the goal");
    } catch (BadInputException misfit) {
      throw Refusal.Code.UNREACHABLE.because(String.valueOf(misfit.getMessage()));
    }
  }

  private void requireFree(Vehicle vehicle) {
    if (!vehicle.isInService()) {
      throw Refusal.Code.CONFLICT.because(
          vehicle.name() + (vehicle.isPresent() ? " is out of service" : " has been removed"));
    }
    Optional<String> job = runs.jobOf(vehicle);
    if (job.isPresent()) {
      throw Refusal.Code.CONFLICT.because(
          vehicle.name() + " is doing the job '" + job.get() + "'; cancel that first");
    }
  }

  /** For a goal that was refused before it got here. */
  public void refuse(Vehicle vehicle, String reason) {
    lastOutcomes.put(vehicle.id(), new Goal.Outcome(Goal.End.REFUSED, reason));
  }

  public Optional<Goal.Outcome> lastOutcome(Vehicle vehicle) {
    return Optional.ofNullable(lastOutcomes.get(vehicle.id()));
  }

  public Optional<Goal> goalOf(Vehicle vehicle) {
    return Optional.ofNullable(open.get(vehicle.id()));
  }

  /** Ends a robot's goal, if it has one that is no stop of a job. */
  public void end(Vehicle vehicle, Goal.End end, String reason) {
    if (open.containsKey(vehicle.id())) {
      book.drop(vehicle, end, reason);
    }
  }

  /** All open goals and jobs. */
  public Work saved(Upkeep upkeep) {
    Map<String, Spot> goals = new LinkedHashMap<>(orphans);
    Map<String, Double> waited = new HashMap<>();
    open.forEach(
        (robot, goal) -> {
          Vehicle vehicle = roster.get(robot);
          goals.put(vehicle.name(), goal.spot());
          intents
              .wish(vehicle)
              .map(wish -> Wish.savedAge(wish.since(), conditions.now()))
              .filter(seconds -> seconds > 0)
              .ifPresent(seconds -> waited.put(vehicle.name(), seconds));
        });
    return new Work(
        goals,
        jobs.saved(),
        jobs.named(),
        waited,
        roster
            .present()
            .filter(
                vehicle ->
                    !conditions.hasPassed(
                        conditions.settings().keepGoal(), intents.of(vehicle).reachedAt()))
            .map(Vehicle::name)
            .collect(Collectors.toSet()),
        upkeep);
  }

  public void restore(Work work) {
    work.keeping().stream()
        .flatMap(name -> roster.find(name).stream())
        .forEach(
            vehicle ->
                intents.set(vehicle, new Intent.Adrift(Intent.Cause.KEEPING, conditions.now())));
    jobs.restore(work);
    work.goals()
        .forEach((name, spot) -> restore(name, spot, work.waited().getOrDefault(name, 0.0)));
  }

  private void restore(String name, Spot spot, double waited) {
    Optional<Vehicle> vehicle = roster.find(name);
    if (vehicle.isPresent()) {
      give(
          vehicle.get(),
          numbered(spot),
          conditions.now() - Micros.of(waited),
          outcome -> {
            if (outcome.end() == Goal.End.REFUSED) {
              conditions.note(
                  Note.Kind.FAULT, "refused the saved goal of " + name + ": " + outcome.reason());
            }
          });
    } else {
      orphans.put(name, spot);
      conditions.note(
          Note.Kind.FAULT,
          "a goal was saved for a robot that is not in the fleet, and is kept: "
              + Names.clip(name));
    }
  }

  /** A robot that is added gets no goal from long ago. */
  public void admit(Vehicle vehicle) {
    orphans.remove(vehicle.name());
    lastOutcomes.remove(vehicle.id());
  }
}
