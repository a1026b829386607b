package rubato.http;

import io.javalin.http.Context;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import rubato.model.work.Refusal;

/** Lets in the bearers of tokens, each at a limited rate. */
final class Access {
  private static final double PER_SECOND = 200;
  private static final double BURST = 2000;

  /** The requests that a token had in hand at some instant. */
  private record Allowance(double left, long at) {}

  private final Tokens tokens;
  private final Map<String, Allowance> allowances = new HashMap<>();

  Access(Tokens tokens) {
    this.tokens = tokens;
  }

  /**
   * A token counts only in its header, which a browser never adds by itself, and which it lets no
   * other site's page set.
   */
  Tokens.Token admit(Context http, Tokens.Role needed) {
    String header = Objects.requireNonNullElse(http.header("Authorization"), "");
    boolean bears = header.regionMatches(true, 0, "Bearer ", 0, 7);
    Tokens.Token token =
        (bears ? tokens.find(header.substring(7).strip()) : Optional.<Tokens.Token>empty())
            .orElseThrow(
                () ->
                    new Problem(
                        401,
                        "unauthorized",
                        bears
                            ? "this token is unknown, or has been revoked"
                            : "send a token, as the header 'Authorization: Bearer TOKEN'; Rubato"
                                + " prints one when it starts"));
    if (token.role().compareTo(needed) < 0) {
      throw new Problem(
          403,
          "forbidden",
          "the token '" + token.name() + "' is for viewing; this needs an operator's");
    }
    // A client that has run wild must still be able to stop the fleet.
    if (!spend(token.hash()) && !http.path().endsWith("/v1/pause")) {
      throw Problem.of(
          Refusal.Code.LIMIT,
          "a token may make " + (int) PER_SECOND + " requests a second; slow down");
    }
    return token;
  }

  private synchronized boolean spend(String who) {
    long now = System.nanoTime();
    Allowance last = allowances.getOrDefault(who, new Allowance(BURST, now));
    double left = Math.min(BURST, last.left + PER_SECOND * (double) (now - last.at) / 1e9);
    allowances.put(who, new Allowance(left >= 1 ? left - 1 : left, now));
    return left >= 1;
  }
}
