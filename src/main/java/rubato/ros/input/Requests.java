package rubato.ros.input;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import rubato.execution.Coordinator;
import rubato.model.BadInputException;
import rubato.ros.Store;
import rubato.ros.client.port.Service;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.SiteTypes;

/** Serves requests that change something. Success is answered once a restart would not undo it. */
public final class Requests {
  private final NodeRuntime node;
  private final Coordinator coordinator;
  private final Store store;

  public Requests(NodeRuntime node, Coordinator coordinator, Store store) {
    this.node = node;
    this.coordinator = coordinator;
    this.store = store;
  }

  /** The change returns what it has done, or throws why it cannot. */
  <Q> void serve(Service<Q, SiteTypes.Answer> type, String name, Function<Q, String> change) {
    node.port()
        .serve(
            type,
            node.resolve(name),
            (request, reply) -> answer(() -> change.apply(request), reply));
  }

  public void answer(Supplier<String> change, Consumer<SiteTypes.Answer> reply) {
    try {
      String done = change.get();
      coordinator.whenKept(
          () ->
              reply.accept(
                  new SiteTypes.Answer(
                      true, done + (store.trouble().isEmpty() ? "" : "; but " + store.trouble()))));
    } catch (BadInputException refusal) {
      reply.accept(refusal(refusal));
    }
  }

  static SiteTypes.Answer refusal(BadInputException cause) {
    return new SiteTypes.Answer(false, String.valueOf(cause.getMessage()));
  }
}
