package rubato.search.core;

/** The tools that nested searches on one thread share. */
public record Workspace(Budget budget, Solo sipp, Traffic traffic, Timetable scratch) {
  public Workspace(Budget budget, int robots) {
    this(budget, new Sipp(budget), new Traffic(robots), new Timetable());
  }
}
