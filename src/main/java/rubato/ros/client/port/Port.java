package rubato.ros.client.port;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A ROS node, reduced to publish, subscribe, serve and call. Messages are records whose components
 * are matched to ROS fields by name; a field that a record leaves out is zero. Names are absolute.
 *
 * <p>A port belongs to one thread. Callbacks run inside {@link #spin}.
 */
public interface Port extends AutoCloseable {
  /** Sends messages on one topic. */
  interface Publisher<T> {
    void publish(T message);

    int subscriberCount();
  }

  /** Calls one service. */
  interface Client<Q, A> {
    boolean isAvailable();

    /** The callback runs if and when a response comes. */
    void call(Q request, Consumer<A> onResponse);
  }

  <T> Publisher<T> advertise(Topic<T> type, String name, Qos qos);

  <T> void subscribe(Topic<T> type, String name, Qos qos, Consumer<T> listener);

  /** The handler gets a request, and a way to answer it now or later. */
  <Q, A> void serve(Service<Q, A> type, String name, BiConsumer<Q, Consumer<A>> handler);

  <Q, A> Client<Q, A> client(Service<Q, A> type, String name);

  /** The types that are in use on each topic of the graph. */
  Map<String, List<String>> topicTypes();

  /** Waits at most so long for something to arrive, and runs the callbacks for what has. */
  void spin(long nanoseconds);

  @Override
  void close();
}
