package rubato.ros.client.rcljava;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ros2.rcljava.executors.SingleThreadedExecutor;
import org.ros2.rcljava.interfaces.MessageDefinition;
import org.ros2.rcljava.interfaces.ServiceDefinition;
import org.ros2.rcljava.node.Node;
import org.ros2.rcljava.qos.QoSProfile;
import org.ros2.rcljava.qos.policies.Durability;
import org.ros2.rcljava.qos.policies.Reliability;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.PortException;
import rubato.ros.client.port.Qos;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/**
 * The port on rcljava.
 *
 * <p>rcljava sends a service's response when its callback returns, but an action's result may come
 * minutes later. So rcljava is turned by a background thread, which hands all work to the port's
 * thread. When it must wait for a response, it first starts another thread to take over.
 */
final class RcljavaPort implements Port {
  private static final long TURN_NANOS = 20_000_000;
  private static final int MAX_QUEUED = 1000;

  private final Node node;
  private final BiConsumer<String, String> dropped;
  private final BlockingQueue<Runnable> work = new ArrayBlockingQueue<>(MAX_QUEUED);
  private final Set<CompletableFuture<Object>> unanswered = ConcurrentHashMap.newKeySet();
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Thread turning;
  private volatile boolean closed;

  RcljavaPort(Node node, BiConsumer<String, String> dropped) {
    this.node = node;
    this.dropped = dropped;
  }

  private void startTurning() {
    var thread =
        new Thread(
            () -> {
              var executor = new SingleThreadedExecutor();
              executor.addNode(() -> node);
              while (!closed && Thread.currentThread().equals(turning)) {
                turn(executor);
              }
              threads.remove(Thread.currentThread());
            },
            "rubato-rcljava");
    thread.setDaemon(true);
    turning = thread;
    threads.add(thread);
    thread.start();
  }

  private void turn(SingleThreadedExecutor executor) {
    try {
      checked("rcljava", Executors.callable(() -> executor.spinOnce(TURN_NANOS)));
    } catch (PortException failure) {
      handOver(
          "rcljava",
          () -> {
            throw failure;
          });
      LockSupport.parkNanos(TURN_NANOS);
    }
  }

  /** While the queue is full, messages wait in DDS, whose depth bounds them. */
  private void handOver(String name, Runnable step) {
    while (!closed && !work.offer(() -> guarded(name, step))) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  private void guarded(String name, Runnable step) {
    try {
      step.run();
    } catch (PortException failure) {
      dropped.accept(name, String.valueOf(failure.getMessage()));
    }
  }

  /** rcljava's native code throws a checked exception that its methods do not declare. */
  private static <T> T checked(String name, Callable<T> call) {
    try {
      return call.call();
    } catch (RuntimeException failure) {
      throw failure;
    } catch (Exception failure) {
      throw new PortException(name + ": " + failure.getMessage(), failure);
    }
  }

  private static QoSProfile profile(Qos qos) {
    return QoSProfile.keepLast(qos.depth())
        .setReliability(qos.reliable() ? Reliability.RELIABLE : Reliability.BEST_EFFORT)
        .setDurability(qos.latched() ? Durability.TRANSIENT_LOCAL : Durability.VOLATILE);
  }

  @SuppressWarnings("unchecked")
  private static <C> Class<C> classOf(String type) {
    return (Class<C>) MessageMapper.classOf(type);
  }

  @Override
  public <T> Publisher<T> advertise(Topic<T> type, String name, Qos qos) {
    Class<MessageDefinition> messages = classOf(type.type());
    var publisher = checked(name, () -> node.createPublisher(messages, name, profile(qos)));
    return new Publisher<>() {
      @Override
      public void publish(T message) {
        Runnable send = () -> publisher.publish(MessageMapper.toMessage(message, messages));
        guarded(name, () -> checked(name, Executors.callable(send)));
      }

      @Override
      public int subscriberCount() {
        return (int)
            node.getSubscriptionsInfo(name).stream()
                .filter(peer -> peer.topicType.equals(type.type()))
                .count();
      }
    };
  }

  @Override
  public <T> void subscribe(Topic<T> type, String name, Qos qos, Consumer<T> listener) {
    Class<MessageDefinition> messages = classOf(type.type());
    Consumer<Object> take =
        message ->
            handOver(name, () -> listener.accept(MessageMapper.toRecord(message, type.message())));
    checked(name, () -> node.createSubscription(messages, name, take::accept, profile(qos)));
  }

  @Override
  public <Q, A> void serve(Service<Q, A> type, String name, BiConsumer<Q, Consumer<A>> handler) {
    checked(
        name,
        () ->
            node.createService(
                RcljavaPort.<ServiceDefinition>classOf(type.type()),
                name,
                (id, request, response) -> {
                  var answered = new CompletableFuture<Object>();
                  unanswered.add(answered);
                  startTurning();
                  handOver(
                      name,
                      () -> {
                        try {
                          handler.accept(
                              MessageMapper.toRecord(request, type.request()),
                              answer -> answered.complete(MessageMapper.fill(response, answer)));
                        } catch (PortException failure) {
                          answered.complete(response);
                          throw failure;
                        }
                      });
                  answered.join();
                  unanswered.remove(answered);
                }));
  }

  @Override
  public <Q, A> Client<Q, A> client(Service<Q, A> type, String name) {
    var client =
        checked(
            name,
            () -> node.createClient(RcljavaPort.<ServiceDefinition>classOf(type.type()), name));
    Class<MessageDefinition> requests = classOf(type.type() + "_Request");
    return new Client<>() {
      @Override
      public boolean isAvailable() {
        return client.isServiceAvailable();
      }

      @Override
      public void call(Q request, Consumer<A> onResponse) {
        checked(
            name,
            () ->
                client.<MessageDefinition, MessageDefinition>asyncSendRequest(
                    MessageMapper.toMessage(request, requests),
                    done ->
                        handOver(
                            name,
                            () ->
                                onResponse.accept(
                                    MessageMapper.toRecord(valueOf(done), type.response())))));
      }
    };
  }

  private static Object valueOf(Future<?> done) {
    try {
      return done.get();
    } catch (InterruptedException | ExecutionException failure) {
      throw new PortException("the response was lost", failure);
    }
  }

  @Override
  public Map<String, List<String>> topicTypes() {
    return node.getTopicNamesAndTypes().stream()
        .collect(
            Collectors.toMap(
                topic -> topic.name, topic -> List.copyOf(topic.types), (first, second) -> first));
  }

  @Override
  public void spin(long nanoseconds) {
    if (turning == null) {
      startTurning();
    }
    try {
      List<Runnable> steps = new ArrayList<>();
      Optional.ofNullable(work.poll(nanoseconds, TimeUnit.NANOSECONDS)).ifPresent(steps::add);
      work.drainTo(steps);
      steps.forEach(Runnable::run);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns once no thread is inside rcljava. Its node ends with the process. */
  @Override
  public void close() {
    closed = true;
    while (!threads.isEmpty()) {
      unanswered.forEach(answer -> answer.complete("closed"));
      threads.removeIf(thread -> !thread.isAlive());
      LockSupport.parkNanos(1_000_000);
    }
  }
}
