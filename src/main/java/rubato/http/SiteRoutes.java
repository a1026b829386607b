package rubato.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import rubato.export.Experiment;
import rubato.export.PresentExperiment;
import rubato.model.Point;
import rubato.model.work.Area;
import rubato.model.work.Refusal;
import rubato.site.Request;
import rubato.view.Json;
import rubato.view.MapJson;
import rubato.view.Picture;

/** The site as a whole: its map, its alerts, the pause, closed areas, and the export. */
final class SiteRoutes {
  /** A site whose thread has taken no moment for so long is stuck. */
  private static final long STUCK_NANOS = 10_000_000_000L;

  private final SiteThread site;
  private final Watcher watcher;
  private final WebDoor.About about;
  private final Semaphore exporting = new Semaphore(1);
  private @Nullable String map;

  SiteRoutes(SiteThread site, Watcher watcher, WebDoor.About about) {
    this.site = site;
    this.watcher = watcher;
    this.about = about;
  }

  void addTo(Routes routes) {
    routes.open("/health", this::health);
    routes.view("/site", this::show);
    routes.view("/map", call -> call.answer(200, map()));
    routes.view(
        "/alerts",
        call ->
            call.answer(
                200, "{\"alerts\":" + watcher.fresh().picture().parts().get("alerts") + "}"));
    routes.operate(HandlerType.POST, "/pause", call -> site.meet(new Request.Pause(), call));
    routes.operate(HandlerType.POST, "/resume", call -> site.meet(new Request.Resume(), call));
    routes.view(
        "/areas",
        call ->
            call.answer(
                Json.object()
                    .<JsonNode>set(
                        "areas",
                        Json.array(watcher.fresh().moment().closed().stream().map(Json::area)))));
    routes.operate(HandlerType.PUT, "/areas/{name}", this::close);
    routes.operate(
        HandlerType.DELETE,
        "/areas/{name}",
        call -> site.meet(new Request.ReopenArea(call.name()), call));
    routes.view(
        "/chargers",
        call ->
            call.answer(
                200, "{\"chargers\":" + watcher.fresh().picture().parts().get("chargers") + "}"));
    routes.view("/exports/robotarium", this::export);
  }

  private void health(Context http) {
    Watcher.Sight sight = watcher.sights.get();
    if (sight.answered() < 0 || System.nanoTime() - sight.nanos() > STUCK_NANOS) {
      throw Refusal.Code.UNAVAILABLE.because("the site is not running");
    }
    if (!sight.moment().savingTrouble().isEmpty()) {
      throw Refusal.Code.UNAVAILABLE.because("the site cannot save");
    }
    http.contentType("application/json").result("{\"status\":\"ok\"}");
  }

  private void show(Call call) {
    Picture picture = watcher.fresh().picture();
    ObjectNode json = Json.read(requireNonNull(picture.parts().get("site")));
    json.put("name", about.name())
        .put("time", Json.time(picture.time()))
        .put("simulated", about.simulated())
        .put("keeps_state", about.state().isPresent())
        .set("you", Tokens.json(call.token()));
    call.answer(json);
  }

  private synchronized String map() {
    if (map == null) {
      map = MapJson.of(about.name(), about.fleet().roadmap(), about.fleet().stations()).toString();
    }
    return map;
  }

  private void close(Call call) {
    List<Point> corners =
        call.body("corners").get("corners").list().stream()
            .map(corner -> corner.numbers(2, 2, "[x, y]"))
            .map(xy -> new Point(xy[0], xy[1]))
            .toList();
    site.meet(
        new Request.CloseArea(new Area(Call.addressable(call.name(), "an area"), corners)), call);
  }

  private void export(Call call) {
    Experiment.Language language = PresentExperiment.language(call.query("language"));
    if (!exporting.tryAcquire()) {
      throw Refusal.Code.CONFLICT.because("another export is under way; try again");
    }
    try {
      Experiment experiment =
          PresentExperiment.of(
              about.fleet().roadmap(), watcher.fresh().moment(), about.planner(), call.flag("fit"));
      call.answer(
          Json.object()
              .put("message", String.join("; ", experiment.changes()))
              .put("script", experiment.script(language))
              .put("robots", experiment.robotCount())
              .put("seconds", experiment.secondsToBook()));
    } finally {
      exporting.release();
    }
  }
}
