package rubato.os;

import java.lang.reflect.Proxy;
import java.util.List;

/** Turns SIGINT and SIGTERM into a request to stop. */
public final class Signals {
  private Signals() {}

  /**
   * A shutdown hook could neither choose the exit code nor run on the site's thread.
   * sun.misc.Signal is reached by reflection, because naming it is a warning that cannot be
   * suppressed.
   */
  public static void onStop(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                action.run();
                return null;
              });
      for (String name : List.of("INT", "TERM", "HUP")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException missing) {
      throw new IllegalStateException("this Java cannot handle signals", missing);
    }
  }
}
