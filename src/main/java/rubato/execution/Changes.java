package rubato.execution;

import java.util.List;
import rubato.model.work.Area;
import rubato.model.work.Load;

/**
 * Changes to a site while its coordinator runs, on that one's thread. A change that cannot be made
 * throws a {@link rubato.model.BadInputException} that says why.
 */
public interface Changes {
  /**
   * Adds a robot, which drives the lanes that it fits. Returns its number: the next, or the one
   * that it had before it was removed.
   */
  int addRobot(Site.Entry entry);

  /**
   * Frees all floor that a robot may be on, so it must really be gone. Its report stays in its
   * place, as removed.
   */
  void removeRobot(String name);

  /** The names of those that have been removed, and not added again. */
  List<String> removedRobots();

  /**
   * A robot that is out of service is stopped, and then gets no commands, goals or jobs. The others
   * keep clear of where it is seen.
   */
  void setInService(String name, boolean inService);

  /** For a person who has loaded or unloaded a robot, or knows better what it carries. */
  void setLoad(String name, Load load);

  /** No robot drives into a closed area, and those inside leave it. */
  void closeArea(Area area);

  void reopenArea(String name);

  List<Area> closedAreas();
}
