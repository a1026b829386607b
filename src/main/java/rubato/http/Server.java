package rubato.http;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import nl.altindag.ssl.SSLFactory;
import nl.altindag.ssl.exception.GenericException;
import nl.altindag.ssl.pem.util.PemUtils;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;
import rubato.model.work.Names;
import rubato.view.PageFiles;

/** The web server: its socket, limits and errors, and the files of the page. */
final class Server implements AutoCloseable {
  private static final int LARGEST_BODY = 1 << 20;
  private static final int MOST_CONNECTIONS = 500;

  /** Each connection may block one, and the server needs a few for itself. */
  private static final int MOST_THREADS = MOST_CONNECTIONS + 30;

  private static final int IDLE_MILLIS = 30_000;
  private static final String PROBLEM = "application/problem+json";

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cross-Origin-Opener-Policy",
          "same-origin",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript", "css", "text/css", "html", "text/html", "svg", "image/svg+xml");

  private final WebOptions options;
  private final Optional<SslContextFactory.Server> tls;
  private final ServerSocketChannel socket;
  private @Nullable Javalin running;

  /** Takes the port, and answers nothing yet. */
  Server(WebOptions options) {
    this.options = options;
    tls = options.certificate().map(certificate -> tls(certificate, options.key().orElseThrow()));
    socket = listen(options);
  }

  private static ServerSocketChannel listen(WebOptions options) {
    int port = (int) options.port().orElse(WebOptions.USUAL_PORT);
    try {
      try {
        return bind(options.host(), port);
      } catch (BindException taken) {
        // Several nodes may run on one machine.
        if (options.port().isPresent()) {
          throw taken;
        }
        return bind(options.host(), 0);
      }
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot listen on port "
              + port
              + " of "
              + options.host()
              + ": "
              + failure.getMessage()
              + "; choose another port or host",
          failure);
    }
  }

  private static ServerSocketChannel bind(String host, int port) throws IOException {
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      return channel
          .setOption(StandardSocketOptions.SO_REUSEADDR, true)
          .bind(new InetSocketAddress(WebOptions.address(host), port), MOST_CONNECTIONS);
    } catch (IOException failure) {
      channel.close();
      throw failure;
    }
  }

  private static SslContextFactory.Server tls(Path certificate, Path key) {
    // OpenSSL writes a key's curve before it, which the library does not expect.
    String keyAlone =
        TextFile.read(key)
            .text()
            .replaceFirst("(?s)-+BEGIN EC PARAMETERS.*END EC PARAMETERS-+", "");
    try {
      var factory = new SslContextFactory.Server();
      factory.setSslContext(
          SSLFactory.builder()
              .withIdentityMaterial(
                  PemUtils.parseIdentityMaterial(TextFile.read(certificate).text(), keyAlone, null))
              .build()
              .getSslContext());
      return factory;
    } catch (GenericException | IllegalArgumentException unreadable) {
      throw new BadInputException(
          certificate
              + " and "
              + key
              + " must be PEM files with a certificate, and its key without a password: "
              + unreadable.getMessage(),
          unreadable);
    }
  }

  /** The address of the page. */
  String url() {
    InetAddress address = socket.socket().getInetAddress();
    String host = address.isAnyLocalAddress() ? "localhost" : options.host();
    return (tls.isPresent() ? "https://" : "http://")
        + (host.matches("[^\\[]*:.*") ? "[" + host + "]" : host)
        + ":"
        + socket.socket().getLocalPort()
        + "/";
  }

  void start(Access access, Consumer<Routes> api, Consumer<String> warnings) {
    running =
        Javalin.start(
            config -> {
              limit(config);
              explain(config, warnings);
              config.routes.before(http -> HEADERS.forEach(http::header));
              config.routes.get("/", http -> file(http, "index.html"));
              config.routes.get("/page/{file}", http -> file(http, http.pathParam("file")));
              var routes = new Routes(config.routes, access);
              api.accept(routes);
              routes.requireAllServed();
            });
  }

  private void limit(JavalinConfig config) {
    var threads = new QueuedThreadPool(MOST_THREADS, 4);
    threads.setName("rubato-http");
    threads.setDaemon(true);
    threads.setStopTimeout(1000);
    config.jetty.threadPool = threads;
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.maxRequestSize = LARGEST_BODY;
    config.http.prefer405over404 = true;
    config.jetty.modifyServer(
        server -> server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server)));
    // A name may have any character, and no path leads to a file.
    config.jetty.modifyServletContextHandler(
        servlets -> servlets.getServletHandler().setDecodeAmbiguousURIs(true));
    config.jetty.addConnector(this::connector);
  }

  private ServerConnector connector(
      org.eclipse.jetty.server.Server server, HttpConfiguration http) {
    http.setSendServerVersion(false);
    http.setUriCompliance(
        UriCompliance.LEGACY.with("names", UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS));
    http.addCustomizer(new SecureRequestCustomizer(false));
    var connector =
        new ServerConnector(
            server,
            1,
            1,
            AbstractConnectionFactory.getFactories(
                tls.orElse(null), new HttpConnectionFactory(http)));
    connector.setIdleTimeout(IDLE_MILLIS);
    try {
      connector.open(socket);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return connector;
  }

  /** Every error is sent as problem details, also those that Jetty finds. */
  private static void explain(JavalinConfig config, Consumer<String> warnings) {
    config.routes.exception(Problem.class, Server::refuse);
    config.routes.exception(
        BadInputException.class, (complaint, http) -> refuse(Problem.of(complaint), http));
    config.routes.exception(
        HttpResponseException.class,
        (refusal, http) ->
            refuse(
                Problem.ofStatus(
                    refusal.getStatus(),
                    refusal.getStatus() == 413
                        ? "a body has at most " + LARGEST_BODY + " bytes"
                        : "there is no "
                            + http.method()
                            + " "
                            + Names.clip(http.path())
                            + "; see "
                            + Routes.API
                            + "/openapi.json"),
                http));
    config.routes.exception(
        IOException.class,
        (broken, http) -> refuse(Problem.ofStatus(400, "the request broke off"), http));
    config.routes.exception(
        Exception.class,
        (defect, http) -> {
          warnings.accept(
              "internal error in " + http.method() + " " + Names.clip(http.path()) + ": " + defect);
          refuse(Problem.ofStatus(500, "an internal error, which is in Rubato's log"), http);
        });
    config.jetty.modifyServer(
        server ->
            server.setErrorHandler(
                (request, response, done) -> {
                  response.getHeaders().put("Content-Type", PROBLEM);
                  Object why = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
                  Content.Sink.write(
                      response,
                      true,
                      Problem.ofStatus(response.getStatus(), String.valueOf(why)).json().toString(),
                      done);
                  return true;
                }));
  }

  private static void refuse(Problem problem, Context http) {
    if (http.res().isCommitted()) {
      // It is too late for a status. A broken connection shows that the answer is not whole.
      ServletContextRequest.getServletContextRequest(http.req()).getServletChannel().abort(problem);
      return;
    }
    http.res().resetBuffer();
    if (problem.status == 401) {
      http.header("WWW-Authenticate", "Bearer");
    } else if (problem.status == 429 || problem.status == 503) {
      http.header("Retry-After", "1");
    }
    http.status(problem.status)
        .contentType(PROBLEM)
        .result(problem.json().toString().getBytes(StandardCharsets.UTF_8));
  }

  private static void file(Context http, String name) {
    String text =
        PageFiles.find(name).orElseThrow(() -> Problem.ofStatus(404, "the page has no such file"));
    http.contentType(TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8")
        .result(text);
  }

  @Override
  public void close() {
    try (socket) {
      if (running != null) {
        running.stop();
      }
    } catch (IOException | JavalinException late) {
      // A client that hangs on is cut off when the process ends.
    }
  }
}
