package rubato.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.work.Names;
import rubato.site.Answer;
import rubato.view.Json;

/** One request that has been let in. What is wrong with it throws a {@link BadInputException}. */
record Call(Context http, Tokens.Token token) {
  private static final Path BODY = Path.of("body");
  private static final int MOST_LISTED = 1000;
  private static final int USUALLY_LISTED = 100;

  /** What its path names. */
  String name() {
    return http.pathParamMap().values().iterator().next();
  }

  /** For the name of something new, which must be fit to stand in a path. */
  static String addressable(String name, String ofWhat) {
    if (name.matches("\\.\\.?") || !StandardCharsets.UTF_8.newEncoder().canEncode(name)) {
      throw new BadInputException(
          ofWhat + " cannot be called " + Where.quote(name) + ", since no URL could name it");
    }
    return Names.require(name, ofWhat);
  }

  boolean isYaml() {
    return String.valueOf(http.contentType()).contains("yaml");
  }

  String text() {
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(http.bodyAsBytes()))
          .toString();
    } catch (CharacterCodingException broken) {
      throw new BadInputException("the body must be in UTF-8", broken);
    }
  }

  /** JSON, or YAML if its content type says so. */
  Entry body() {
    String text = text();
    if (text.isBlank()) {
      throw new BadInputException("this request needs a body, in JSON");
    }
    return (isYaml() ? Documents.readYaml(BODY, text) : Documents.readJson(BODY, text))
        .named("the body");
  }

  /** The same, with no keys but these. */
  Entry body(String... keys) {
    Entry body = body();
    refuse(body.unknownKeys(keys));
    return body;
  }

  static void refuse(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new BadInputException(problems.stream().limit(10).collect(Collectors.joining("\n")));
    }
  }

  String query(String name) {
    return Objects.requireNonNullElse(http.queryParam(name), "");
  }

  /** Values may be given with commas between them, or one by one. */
  List<String> queryList(String name, Collection<String> known) {
    List<String> values =
        http.queryParams(name).stream()
            .flatMap(Pattern.compile(",")::splitAsStream)
            .filter(one -> !one.isEmpty())
            .distinct()
            .toList();
    for (String value : values) {
      if (!known.contains(value)) {
        throw new BadInputException(
            "there is no "
                + name
                + " "
                + Where.quote(value)
                + "; there are "
                + String.join(", ", known));
      }
    }
    return values;
  }

  boolean flag(String name) {
    return queryList(name, List.of("true", "false")).contains("true");
  }

  static long whole(String name, String text, long otherwise) {
    if (!text.matches("\\d{0,18}")) {
      throw new BadInputException(name + " must be a whole number, not " + Where.quote(text));
    }
    return text.isEmpty() ? otherwise : Long.parseLong(text);
  }

  int limit() {
    long limit = whole("limit", query("limit"), USUALLY_LISTED);
    if (limit < 1 || limit > MOST_LISTED) {
      throw new BadInputException("limit is from 1 to " + MOST_LISTED + ", not " + limit);
    }
    return (int) limit;
  }

  /** Microseconds since 1970. */
  long time(String name, long otherwise) {
    // A plus that was not escaped arrives as a space.
    String text = query(name).replace(' ', '+');
    try {
      return text.isEmpty()
          ? otherwise
          : Math.multiplyExact(OffsetDateTime.parse(text).toInstant().toEpochMilli(), 1000L);
    } catch (DateTimeParseException | ArithmeticException unreadable) {
      throw new BadInputException(
          name
              + " must be a time with its zone, such as 2030-01-31T06:00:00Z, not "
              + Where.quote(text),
          unreadable);
    }
  }

  void answer(JsonNode json) {
    answer(200, json.toString());
  }

  void answer(int status, String json) {
    http.status(status)
        .contentType("application/json")
        .result(json.getBytes(StandardCharsets.UTF_8));
  }

  void answer(int status, Answer.Done done) {
    answer(
        status, Json.object().put("message", done.message()).put("saved", done.saved()).toString());
  }

  /** Says where something new is. */
  void locate(String collection, String name) {
    http.header(
        "Location",
        Routes.API
            + collection
            + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20"));
  }
}
