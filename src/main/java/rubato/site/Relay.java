package rubato.site;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import rubato.execution.Charging;
import rubato.execution.Commands;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.model.work.Load;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Carries what the coordinator says to the links, and into events. */
final class Relay implements Commands {
  private final Members members;
  private final Consumer<Event.What> events;
  private final IntPredicate mayDrive;
  private final Map<Integer, Trajectory> forecasts = new HashMap<>();

  /** The test says whether a robot is to get velocity commands now. */
  Relay(Members members, Consumer<Event.What> events, IntPredicate mayDrive) {
    this.members = members;
    this.events = events;
    this.mayDrive = mayDrive;
  }

  /** A robot's latest. */
  Optional<Trajectory> forecastOf(int robot) {
    return Optional.ofNullable(forecasts.get(robot));
  }

  @Override
  public void drive(int robot, Twist twist) {
    if (mayDrive.test(robot)) {
      members.link(robot).steer(twist);
    }
  }

  @Override
  public void released(int robot, Trajectory trajectory) {
    members.link(robot).released(trajectory);
  }

  @Override
  public void forecast(int robot, Trajectory trajectory) {
    forecasts.put(robot, trajectory);
    members.link(robot).forecast(trajectory);
  }

  @Override
  public void goalAccepted(int robot, Goal goal) {
    events.accept(new Event.GoalGiven(members.name(robot), goal));
  }

  @Override
  public void goalEnded(int robot, Goal goal, Goal.End end, String reason) {
    events.accept(new Event.GoalEnded(members.name(robot), goal, new Goal.Outcome(end, reason)));
  }

  @Override
  public void jobChanged(JobReport job) {
    events.accept(new Event.JobChanged(job));
  }

  @Override
  public void jobRevised(JobReport job, JobReport.Revision revision) {
    events.accept(new Event.JobRevised(job, revision));
  }

  @Override
  public void loadChanged(int robot, Load load) {
    events.accept(new Event.LoadChanged(members.name(robot), load));
  }

  @Override
  public void chargingChanged(Charging charging) {
    events.accept(new Event.ChargingChanged(charging));
  }

  @Override
  public void note(Note note) {
    events.accept(new Event.Noted(note));
  }
}
