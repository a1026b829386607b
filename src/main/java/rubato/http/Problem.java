package rubato.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HttpStatus;
import rubato.model.BadInputException;
import rubato.model.work.Refusal;
import rubato.view.Json;

/** A refusal as HTTP has it, which is sent as problem details (RFC 9457). */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;
  private final String code;

  Problem(int status, String code, String detail) {
    super(detail, null, false, false);
    this.status = status;
    this.code = code;
  }

  static Problem of(Refusal.Code code, String detail) {
    int status =
        switch (code) {
          case INVALID -> 400;
          case NOT_FOUND -> 404;
          case CONFLICT -> 409;
          case UNREACHABLE -> 422;
          case LIMIT -> 429;
          case UNAVAILABLE -> 503;
        };
    return new Problem(status, code.label(), detail);
  }

  static Problem of(BadInputException complaint) {
    return of(Refusal.codeOf(complaint), String.valueOf(complaint.getMessage()));
  }

  /** For what the server refuses before any route is asked. */
  static Problem ofStatus(int status, String detail) {
    return new Problem(
        status,
        switch (status) {
          case 404 -> "not_found";
          case 413, 414, 431 -> "too_large";
          default -> status < 500 ? "invalid" : "internal";
        },
        detail);
  }

  ObjectNode json() {
    return Json.object()
        .put("type", "about:blank")
        .put("title", HttpStatus.forStatus(status).getMessage())
        .put("status", status)
        .put("code", code)
        .put("detail", getMessage());
  }
}
