package rubato.search.core;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Task;

/**
 * Keeps the most recently used distance tables between plans. It stays within a memory bound, and
 * within a few tables for each robot, so that an endless stream of goals does not make it grow.
 */
public final class DistanceCache {
  private record Key(MotionGraph graph, int goal, OptionalDouble yaw) {}

  private static final int TABLES_PER_ROBOT = 2;
  private static final int SPARE_TABLES = 16;

  private final long maxBytes;
  private final Map<Key, DistanceTable> tables = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;
  private long work;
  private int maxTables = SPARE_TABLES;

  /** A cache of an eighth of the heap, and at most 256 MB. */
  public DistanceCache() {
    this(Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8));
  }

  DistanceCache(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  public synchronized void makeRoomFor(int robots) {
    maxTables = Math.max(maxTables, SPARE_TABLES + TABLES_PER_ROBOT * robots);
  }

  public List<Agent> agentsFor(Problem problem, Budget budget) {
    makeRoomFor(problem.tasks().size());
    List<Agent> agents = new ArrayList<>();
    List<MotionGraph> graphs = problem.tasks().stream().map(Task::graph).toList();
    keepOnly(Set.copyOf(graphs));
    boolean byPlace = MotionGraph.meetOnlyAtPlaces(graphs);
    for (Task task : problem.tasks()) {
      budget.allocate(DistanceTable.bytesFor(task.graph()));
      budget.spend(task.graph().stateCount() / 16 + 1);
      agents.add(new Agent(agents.size(), task, tableFor(task), byPlace));
    }
    return agents;
  }

  /** An earlier problem's berths and closed lanes seldom come again. */
  private synchronized void keepOnly(Set<MotionGraph> graphs) {
    tables.keySet().removeIf(key -> !graphs.contains(key.graph()));
    bytes = tables.keySet().stream().mapToLong(key -> bytesFor(key.graph())).sum();
  }

  public synchronized DistanceTable tableFor(Task task) {
    var key = new Key(task.graph(), task.goal(), task.goalYaw());
    DistanceTable table = tables.get(key);
    if (table == null) {
      table = new DistanceTable(task);
      tables.put(key, table);
      work += DistanceTable.workFor(task.graph());
      bytes += bytesFor(task.graph());
      for (Iterator<Key> oldest = tables.keySet().iterator();
          bytes > maxBytes || tables.size() > maxTables;
          oldest.remove()) {
        bytes -= bytesFor(oldest.next().graph());
      }
    }
    return table;
  }

  /** The steps of work that tables have taken since this was last asked. */
  public synchronized long takeWork() {
    long taken = work;
    work = 0;
    return taken;
  }

  /** A graph with berths may be kept alive by nothing but its table. */
  private static long bytesFor(MotionGraph graph) {
    long ownGraph =
        graph.roadmap().isAsLaid()
            ? 0
            : 20L * (graph.stateCount() + graph.firstMove(graph.stateCount()));
    return DistanceTable.bytesFor(graph) + ownGraph;
  }
}
