package rubato.ros.client.rcl;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The functions of rubato_rcl.c. Text crosses as UTF-8. */
final class Rcl {
  static final int PUBLISHER = 0;
  static final int SUBSCRIPTION = 1;
  static final int SERVICE = 2;
  static final int CLIENT = 3;

  private Rcl() {}

  static native long typeSupport(byte[] library, byte[] symbol);

  static native long messageType(long support, long introspection);

  static native byte[] layout(long type);

  static native long open(byte[] name, byte[] namespace, byte[] enclave);

  static native int create(
      long node,
      int kind,
      long support,
      long request,
      long response,
      byte[] name,
      boolean reliable,
      boolean latched,
      int depth);

  static native int await(long node, long nanoseconds, int[] ready);

  static native byte @Nullable [] take(long node, int entity, int maxBytes);

  static native int requestIdSize();

  static native void publish(long node, int entity, byte[] message);

  static native void respond(long node, int entity, byte[] requestId, byte[] message);

  static native long call(long node, int entity, byte[] message);

  static native int peers(long node, int entity);

  static native byte[] topics(long node);

  static native void close(long node);

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
