package rubato.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import rubato.model.BadInputException;
import rubato.model.work.Names;

/** The API's routes. Each must be in its description, which says what it may be asked. */
final class Routes {
  static final String API = "/api/v1";

  private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  /** Answers a request. */
  interface Handler {
    void handle(Call call) throws IOException;
  }

  private final RoutesConfig server;
  private final Access access;
  private final JsonNode description;
  private final Set<String> unserved = new HashSet<>();

  Routes(RoutesConfig server, Access access) {
    this.server = server;
    this.access = access;
    try (InputStream in = Routes.class.getResourceAsStream("openapi.yaml")) {
      description = new YAMLMapper().readTree(in);
    } catch (IOException broken) {
      throw new UncheckedIOException(broken);
    }
    description
        .path("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry((method, operation) -> unserved.add(method + " " + path)));
    open(
        "/openapi.json",
        http -> http.contentType("application/json").result(description.toString()));
  }

  private JsonNode operation(HandlerType method, String path) {
    String name = method.name().toLowerCase(Locale.ROOT);
    if (!unserved.remove(name + " " + path)) {
      throw new IllegalStateException("the API's description lacks " + name + " " + path);
    }
    return description.path("paths").path(path).path(name);
  }

  void requireAllServed() {
    if (!unserved.isEmpty()) {
      throw new IllegalStateException("nothing serves " + unserved);
    }
  }

  /** For what shows nothing of the site, and needs no token. */
  void open(String path, io.javalin.http.Handler handler) {
    add(HandlerType.GET, path, operation(HandlerType.GET, path), handler);
  }

  void view(String path, Handler handler) {
    guard(HandlerType.GET, path, Tokens.Role.VIEWER, handler);
  }

  void operate(HandlerType method, String path, Handler handler) {
    guard(method, path, Tokens.Role.OPERATOR, handler);
  }

  private void guard(HandlerType method, String path, Tokens.Role role, Handler handler) {
    JsonNode operation = operation(method, path);
    List<String> known =
        operation
            .path("parameters")
            .valueStream()
            .map(
                one ->
                    one.has("$ref") ? description.at(one.get("$ref").asText().substring(1)) : one)
            .filter(one -> one.path("in").asText().equals("query"))
            .map(one -> one.path("name").asText())
            .toList();
    add(
        method,
        path,
        operation,
        http -> {
          var call = new Call(http, access.admit(http, role));
          // A filter that is misspelt must not pass for one that has ruled nothing out.
          if (BROKEN_ESCAPE.matcher(String.valueOf(http.queryString())).find()) {
            throw new BadInputException("a % in the query must be written as %25");
          }
          for (String name : http.queryParamMap().keySet()) {
            if (!known.contains(name) && !name.isEmpty()) {
              throw new BadInputException(Names.noSuch("parameter", name, "this request", known));
            }
          }
          handler.handle(call);
        });
  }

  private void add(
      HandlerType method, String path, JsonNode operation, io.javalin.http.Handler handler) {
    server.addHttpHandler(method, API + path, handler);
    if (operation.path("x-also-at-root").asBoolean()) {
      server.addHttpHandler(method, path, handler);
    }
  }
}
