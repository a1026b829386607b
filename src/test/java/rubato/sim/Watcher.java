package rubato.sim;

import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.site.Event;

/** An observer with a method for each kind of event that scenes look at. */
interface Watcher extends Simulation.Observer {
  default void note(Note note) {}

  default void jobChanged(JobReport job) {}

  default void goalEnded(Event.GoalEnded ended) {}

  @Override
  default void befell(String mishap) {
    note(new Note(Note.Kind.FAULT, mishap));
  }

  @Override
  default void happened(Event event) {
    if (event.what() instanceof Event.Noted noted) {
      note(noted.note());
    } else if (event.what() instanceof Event.JobChanged changed) {
      jobChanged(changed.job());
    } else if (event.what() instanceof Event.GoalEnded ended) {
      goalEnded(ended);
    }
  }
}
