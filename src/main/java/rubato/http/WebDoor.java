package rubato.http;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.Fleet;
import rubato.search.PlannerOptions;
import rubato.site.SiteService;
import rubato.store.Archive;
import rubato.store.Recording;
import rubato.store.Scratch;
import rubato.store.StateFolder;

/** Serves a site's API and its page. All its methods belong to the site's thread. */
public final class WebDoor implements AutoCloseable {
  /**
   * What is served.
   *
   * @param state with none, tokens and history end with the process
   * @param historyDays for which the totals of use are kept
   */
  public record About(
      Fleet fleet,
      boolean simulated,
      PlannerOptions planner,
      Optional<StateFolder> state,
      double historyDays) {
    String name() {
      return String.valueOf(fleet.file().getFileName()).replaceFirst("\\.ya?ml$", "");
    }
  }

  private final Server server;
  private final SiteThread site;
  private final Watcher watcher;
  private final Streams streams;
  private final Optional<Scratch> scratch;
  private final String link;
  private final Queue<String> trouble = new ConcurrentLinkedQueue<>();
  private final Consumer<String> warnings;

  /** Open it before the site starts, so that it hears every event. Throws if it cannot listen. */
  public WebDoor(SiteService service, About about, WebOptions options, Consumer<String> warnings) {
    this.warnings = warnings;
    Optional<Path> folder = about.state.map(StateFolder::folder);
    var tokens = new Tokens(folder, options.givenToken());
    server = new Server(options);
    link = server.url() + "#token=" + tokens.forConsole();
    scratch = about.state.isPresent() ? Optional.empty() : Optional.of(new Scratch());
    scratch.ifPresent(service::listen);
    Archive archive =
        scratch.map(Scratch::archive).orElseGet(() -> Archive.of(about.state.orElseThrow()));
    site = new SiteThread(service);
    var recorder = new Recorder(new Recording(folder, about.historyDays), trouble::add);
    watcher = new Watcher(service, site, recorder, trouble::add);
    streams = new Streams(watcher, archive, tokens);
    var metrics = new Metrics(watcher, streams);
    Stream.of(watcher, metrics).forEach(service::listen);
    server.start(
        new Access(tokens),
        routes -> {
          new SiteRoutes(site, watcher, about).addTo(routes);
          new JobRoutes(site, watcher, archive).addTo(routes);
          new RobotRoutes(site, watcher, about.fleet.stations()).addTo(routes);
          new HistoryRoutes(archive, recorder, watcher).addTo(routes);
          new TokenRoutes(tokens, site).addTo(routes);
          streams.addTo(routes);
          metrics.addTo(routes);
        },
        trouble::add);
  }

  /** The page's address, with a token that signs an operator in. Keep it out of shared logs. */
  public String link() {
    return link;
  }

  /**
   * Meets the requests that have come. Call it every few milliseconds, once the site has started.
   */
  public void turn() {
    site.turn();
    watcher.turn();
    for (String text = trouble.poll(); text != null; text = trouble.poll()) {
      warnings.accept(text);
    }
  }

  @Override
  public void close() {
    streams.close();
    site.turn();
    server.close();
    watcher.close();
    trouble.forEach(warnings);
    scratch.ifPresent(Scratch::close);
  }
}
