package rubato.execution.replanning;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import rubato.execution.traffic.ClosedFloor;

/**
 * A search that is under way, and how things stood when it began.
 *
 * @param version of the passing order
 * @param passed by robot, the lanes that it had driven
 * @param serials by robot, which target it had
 */
record PendingSearch(
    ReplanJob.Kind kind,
    List<Participant> fleet,
    ClosedFloor closed,
    long staysEnded,
    long version,
    long[] passed,
    long[] serials,
    AtomicBoolean cancelled,
    CompletableFuture<SearchResult> result) {}
