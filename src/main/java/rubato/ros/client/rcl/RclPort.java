package rubato.ros.client.rcl;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.PortException;
import rubato.ros.client.port.Qos;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** The port on rcl. */
final class RclPort implements Port {
  /** So that one busy topic cannot keep the others waiting. */
  private static final int MAX_TAKEN_PER_SPIN = 50;

  private static final int MAX_OPEN_CALLS = 64;
  private static final Qos CALLS = new Qos(true, false, 100);

  private record Loaded<T>(long support, long handle, Codec<T> codec) {}

  private record Inbox(String name, int maxBytes, int burst, Consumer<byte[]> reader) {}

  private final long node;
  private final BiConsumer<String, String> dropped;
  private final Map<List<Object>, Loaded<?>> types = new HashMap<>();
  private final Map<Integer, Inbox> inboxes = new HashMap<>();
  private int[] ready = {};
  private boolean closed;

  RclPort(long node, BiConsumer<String, String> dropped) {
    this.node = node;
    this.dropped = dropped;
  }

  static long support(String flavour, String kind, String type) {
    String prefix = "rosidl_typesupport_" + flavour;
    return Rcl.typeSupport(
        Rcl.utf8(System.mapLibraryName(type.substring(0, type.indexOf('/')) + "__" + prefix)),
        Rcl.utf8(prefix + "__get_" + kind + "_type_support_handle__" + type.replace("/", "__")));
  }

  @SuppressWarnings("unchecked")
  private <T> Loaded<T> load(String type, Class<T> record) {
    return (Loaded<T>)
        types.computeIfAbsent(
            List.of(type, record),
            unused -> {
              long support = support("c", "message", type);
              long handle = Rcl.messageType(support, support("introspection_c", "message", type));
              return new Loaded<>(
                  support,
                  handle,
                  new Codec<>(
                      Field.parse(new String(Rcl.layout(handle), StandardCharsets.UTF_8)), record));
            });
  }

  private long node() {
    if (closed) {
      throw new PortException("the node has been closed");
    }
    return node;
  }

  private int create(int kind, long support, long request, long response, String name, Qos qos) {
    return Rcl.create(
        node(),
        kind,
        support,
        request,
        response,
        Rcl.utf8(name),
        qos.reliable(),
        qos.latched(),
        qos.depth());
  }

  /** A server or a client. */
  private record ServiceEnd<Q, A>(int entity, Codec<Q> request, Codec<A> response) {}

  private <Q, A> ServiceEnd<Q, A> createServiceEnd(int kind, Service<Q, A> type, String name) {
    Loaded<Q> request = load(type.type() + "_Request", type.request());
    Loaded<A> response = load(type.type() + "_Response", type.response());
    int entity =
        create(
            kind,
            support("c", "service", type.type()),
            request.handle,
            response.handle,
            name,
            CALLS);
    return new ServiceEnd<>(entity, request.codec, response.codec);
  }

  @Override
  public <T> Publisher<T> advertise(Topic<T> type, String name, Qos qos) {
    Loaded<T> loaded = load(type.type(), type.message());
    int entity = create(Rcl.PUBLISHER, loaded.support, 0, 0, name, qos);
    return new Publisher<>() {
      @Override
      public void publish(T message) {
        guarded(name, () -> Rcl.publish(node(), entity, loaded.codec.encode(message)));
      }

      @Override
      public int subscriberCount() {
        return Rcl.peers(node(), entity);
      }
    };
  }

  @Override
  public <T> void subscribe(Topic<T> type, String name, Qos qos, Consumer<T> listener) {
    Loaded<T> loaded = load(type.type(), type.message());
    inboxes.put(
        create(Rcl.SUBSCRIPTION, loaded.support, 0, 0, name, qos),
        new Inbox(
            name,
            type.maxBytes(),
            qos.depth(),
            bytes -> listener.accept(loaded.codec.decode(bytes, 0))));
  }

  @Override
  public <Q, A> void serve(Service<Q, A> type, String name, BiConsumer<Q, Consumer<A>> handler) {
    ServiceEnd<Q, A> end = createServiceEnd(Rcl.SERVICE, type, name);
    int idSize = Rcl.requestIdSize();
    inboxes.put(
        end.entity,
        new Inbox(
            name,
            Topic.USUAL_MAX_BYTES,
            CALLS.depth(),
            bytes -> {
              byte[] id = Arrays.copyOf(bytes, idSize);
              handler.accept(
                  end.request.decode(bytes, idSize),
                  answer ->
                      guarded(
                          name,
                          () -> Rcl.respond(node(), end.entity, id, end.response.encode(answer))));
            }));
  }

  @Override
  public <Q, A> Client<Q, A> client(Service<Q, A> type, String name) {
    ServiceEnd<Q, A> end = createServiceEnd(Rcl.CLIENT, type, name);
    NavigableMap<Long, Consumer<A>> open = new TreeMap<>();
    inboxes.put(
        end.entity,
        new Inbox(
            name,
            Topic.USUAL_MAX_BYTES,
            CALLS.depth(),
            bytes -> {
              Consumer<A> caller =
                  open.remove(ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).getLong());
              if (caller != null) {
                caller.accept(end.response.decode(bytes, Long.BYTES));
              }
            }));
    return new Client<>() {
      @Override
      public boolean isAvailable() {
        return Rcl.peers(node(), end.entity) > 0;
      }

      @Override
      public void call(Q message, Consumer<A> onResponse) {
        guarded(
            name,
            () -> open.put(Rcl.call(node(), end.entity, end.request.encode(message)), onResponse));
        if (open.size() > MAX_OPEN_CALLS) {
          open.pollFirstEntry();
        }
      }
    };
  }

  @Override
  public Map<String, List<String>> topicTypes() {
    return new String(Rcl.topics(node()), StandardCharsets.UTF_8)
        .lines()
        .map(line -> List.of(line.split(" ")))
        .collect(
            Collectors.toMap(
                words -> words.get(0),
                words -> words.subList(1, words.size()),
                (first, second) -> first));
  }

  @Override
  public void spin(long nanoseconds) {
    ready = ready.length < inboxes.size() ? new int[inboxes.size()] : ready;
    int count = Rcl.await(node(), Math.max(0, nanoseconds), ready);
    for (int i = 0; i < count; i++) {
      int entity = ready[i];
      Inbox inbox = requireNonNull(inboxes.get(entity));
      guarded(
          inbox.name,
          () -> {
            for (int taken = 0; taken < Math.min(inbox.burst, MAX_TAKEN_PER_SPIN); taken++) {
              byte[] bytes = Rcl.take(node(), entity, inbox.maxBytes);
              if (bytes == null) {
                return;
              }
              inbox.reader.accept(bytes);
            }
          });
    }
  }

  private void guarded(String name, Runnable step) {
    try {
      step.run();
    } catch (PortException failure) {
      dropped.accept(name, String.valueOf(failure.getMessage()));
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Rcl.close(node);
    }
  }
}
