package rubato.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.site.Event;
import rubato.view.Json;

/** Who may view and who may operate. Only hashes are kept. Any thread may use it. */
final class Tokens {
  /** What a token allows. */
  enum Role {
    VIEWER,
    OPERATOR;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One secret. Only the links that starts have printed share a name.
   *
   * @param unused whether it is such a link, and nobody has signed in with it
   */
  record Token(String hash, String name, Role role, String created, boolean unused) {}

  static final String CONSOLE = "console";
  static final String ENVIRONMENT = "environment";

  private static final int MOST = 1000;
  private static final String FORMAT = "rubato-tokens";

  /** History names these causes, and no person must pass for one. */
  private static final Set<String> RESERVED =
      Set.of(CONSOLE, ENVIRONMENT, Event.SITE, "ros", "fleet file", "simulation", "demo");

  private final SecureRandom random = new SecureRandom();
  private final Optional<Path> file;
  private final Optional<Token> given;
  private volatile List<Token> kept;

  Tokens(Optional<Path> folder, Optional<String> givenSecret) {
    file = folder.map(one -> one.resolve("tokens.json"));
    given = givenSecret.map(secret -> token(secret, ENVIRONMENT, Role.OPERATOR));
    kept = file.filter(path -> !Locations.isVacant(path)).map(Tokens::read).orElse(List.of());
  }

  private static List<Token> read(Path file) {
    try {
      Entry root = Documents.readJson(file);
      root.requireFormat(FORMAT, 1);
      return root.items("tokens").stream()
          .map(
              one ->
                  new Token(
                      one.get("sha256").text(),
                      one.get("name").text(),
                      one.get("role").oneOf(Role.class),
                      one.get("created").text(),
                      one.get("unused").flag()))
          .toList();
    } catch (BadInputException damage) {
      throw new BadInputException(
          damage.getMessage() + "; bring the file back, or delete it to revoke all tokens", damage);
    }
  }

  private void keep(Stream<Token> tokens) {
    List<Token> all = tokens.toList();
    ObjectNode root = Json.object().put("format", FORMAT).put("version", 1);
    root.set(
        "tokens",
        Json.array(
            all.stream().map(one -> json(one).put("sha256", one.hash).put("unused", one.unused))));
    try {
      file.ifPresent(
          path -> OutputFile.replace(path, Documents.inAscii(root.toPrettyString()) + "\n"));
    } catch (BadInputException failure) {
      throw Refusal.Code.UNAVAILABLE.because(String.valueOf(failure.getMessage()));
    }
    kept = all;
  }

  static ObjectNode json(Token token) {
    return Json.object()
        .put("name", token.name)
        .put("role", token.role.label())
        .put("created", token.created);
  }

  private static Token token(String secret, String name, Role role) {
    return new Token(
        hash(secret),
        name,
        role,
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        name.equals(CONSOLE));
  }

  /** Secrets are random and long, so a quick hash does. */
  private static String hash(String secret) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(secret.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private String newSecret() {
    byte[] bytes = new byte[20];
    random.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  private Stream<Token> stream() {
    return Stream.concat(given.stream(), kept.stream());
  }

  /** A secret for the link that a start prints. Earlier links lapse, unless they were used. */
  synchronized String forConsole() {
    String secret = newSecret();
    keep(
        Stream.concat(
            kept.stream().filter(one -> !one.unused),
            Stream.of(token(secret, CONSOLE, Role.OPERATOR))));
    return secret;
  }

  /** Returns the secret, which cannot be had again. */
  synchronized String make(String name, Role role) {
    if (RESERVED.contains(name.strip().toLowerCase(Locale.ROOT))
        || kept.stream().anyMatch(one -> one.name.equals(name))) {
      throw Refusal.Code.CONFLICT.because("the name '" + name + "' is taken; choose another");
    }
    if (kept.size() >= MOST) {
      throw Refusal.Code.LIMIT.because(
          "there are " + MOST + " tokens, which is the limit; revoke some");
    }
    String secret = newSecret();
    keep(Stream.concat(kept.stream(), Stream.of(token(secret, name, role))));
    return secret;
  }

  synchronized void revoke(String name) {
    if (given.filter(one -> one.name.equals(name)).isPresent()) {
      throw Refusal.Code.CONFLICT.because("this token is RUBATO_TOKEN; start Rubato without it");
    }
    if (kept.stream().noneMatch(one -> one.name.equals(name))) {
      throw Refusal.Code.NOT_FOUND.because(
          Names.noSuch("token", name, "the site", all().stream().map(Token::name).toList()));
    }
    keep(kept.stream().filter(one -> !one.name.equals(name)));
  }

  Optional<Token> find(String secret) {
    String hash = hash(secret);
    Optional<Token> found = stream().filter(one -> one.hash.equals(hash)).findFirst();
    found.filter(Token::unused).ifPresent(this::use);
    return found;
  }

  private synchronized void use(Token link) {
    kept =
        kept.stream()
            .map(
                one ->
                    one.equals(link)
                        ? new Token(one.hash, one.name, one.role, one.created, false)
                        : one)
            .toList();
    try {
      keep(kept.stream());
    } catch (Refusal notSaved) {
      // A person must get in most of all while the disk fails. The link then lasts until a restart.
    }
  }

  boolean stillHolds(Token token) {
    return stream().anyMatch(one -> one.hash.equals(token.hash));
  }

  /** The first of each name. */
  List<Token> all() {
    Set<String> names = new HashSet<>();
    return stream().filter(one -> names.add(one.name)).toList();
  }
}
