package rubato.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HandlerType;
import rubato.format.tree.Entry;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.view.Json;

/** Making and revoking tokens. The history has both. */
record TokenRoutes(Tokens tokens, SiteThread site) {
  void addTo(Routes routes) {
    routes.operate(
        HandlerType.GET,
        "/tokens",
        call ->
            call.answer(
                Json.object()
                    .<JsonNode>set("tokens", Json.array(tokens.all().stream().map(Tokens::json)))));
    routes.operate(HandlerType.POST, "/tokens", this::make);
    routes.operate(HandlerType.DELETE, "/tokens/{name}", this::revoke);
  }

  private void make(Call call) {
    Entry body = call.body("name", "role");
    String name = Call.addressable(body.get("name").text(), "a token");
    Tokens.Role role = body.get("role").oneOf(Tokens.Role.class);
    String secret = tokens.make(name, role);
    site.record(new Event.TokenChanged(name, true), call);
    call.answer(
        201,
        Json.object().put("name", name).put("role", role.label()).put("token", secret).toString());
  }

  private void revoke(Call call) {
    tokens.revoke(call.name());
    site.record(new Event.TokenChanged(call.name(), false), call);
    call.answer(200, new Answer.Done("revoked", "", true));
  }
}
