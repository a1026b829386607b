package rubato.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.format.fleet.JobSection;
import rubato.format.tree.Entry;
import rubato.model.Micros;
import rubato.model.work.Action;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.site.Answer;
import rubato.site.Moment;
import rubato.site.Request;
import rubato.store.Archive;
import rubato.store.JobRecord;
import rubato.view.Json;

/** Jobs. The history says which there are, and the latest moment how the open ones are doing. */
final class JobRoutes {
  private static final List<String> STAGES =
      Stream.of(JobReport.Stage.values()).map(JobReport.Stage::label).toList();
  private static final List<String> COLUMNS =
      List.of(
          "id",
          "stage",
          "robot",
          "given_by",
          "queued_at",
          "started_at",
          "ended_at",
          "lead_seconds",
          "stops",
          "detail",
          "kind",
          "priority",
          "not_before",
          "due",
          "late");

  private final SiteThread site;
  private final Watcher watcher;
  private final Archive archive;
  // The ids that are being submitted. Two requests for one take turns, so the second finds the
  // first's job.
  private final Map<String, CompletableFuture<Boolean>> submitting = new ConcurrentHashMap<>();

  JobRoutes(SiteThread site, Watcher watcher, Archive archive) {
    this.site = site;
    this.watcher = watcher;
    this.archive = archive;
  }

  void addTo(Routes routes) {
    routes.operate(HandlerType.POST, "/jobs", this::submit);
    routes.view("/jobs", this::list);
    routes.view(
        "/jobs/{id}",
        call -> call.answer(json(require(call.name()), new Present(watcher.fresh().moment()))));
    routes.operate(
        HandlerType.POST,
        "/jobs/{id}/cancel",
        call -> change(call, new Request.CancelJob(call.name())));
    routes.operate(
        HandlerType.POST,
        "/jobs/{id}/proceed",
        call -> change(call, new Request.Proceed(call.name())));
    routes.operate(
        HandlerType.PUT,
        "/jobs/{id}/priority",
        call ->
            change(
                call,
                new Request.SetPriority(
                    call.name(), call.body("priority").get("priority").wholeNumber())));
    routes.operate(HandlerType.POST, "/jobs/{id}/action", this::answer);
  }

  private JobRecord require(String id) {
    return archive
        .job(id)
        .orElseThrow(
            () -> Refusal.Code.NOT_FOUND.because("there is no job '" + Names.clip(id) + "'"));
  }

  private void change(Call call, Request request) {
    Answer answer = site.send(unused -> request, call).join();
    if (answer instanceof Answer.Refused refused && refused.code() == Refusal.Code.NOT_FOUND) {
      throw Refusal.Code.CONFLICT.because(
          "the job '" + require(call.name()).report().job().id() + "' has ended already");
    }
    call.answer(200, SiteThread.done(answer));
  }

  private void answer(Call call) {
    Entry body = call.body("id", "answer", "message");
    change(
        call,
        new Request.AnswerAction(
            call.name(),
            body.find("id").map(id -> Call.whole("id", id.text(), 0)).orElse(0L),
            body.get("answer").oneOf(Action.Answer.class),
            body.label("message").orElse("")));
  }

  private void submit(Call call) {
    List<String> problems = new ArrayList<>();
    Job job = new JobSection(problems).job(call.body(JobSection.keys()));
    Call.refuse(problems);
    if (job.id().isEmpty()) {
      queue(job, call);
      return;
    }
    var mine = new CompletableFuture<Boolean>();
    CompletableFuture<Boolean> other = submitting.put(Call.addressable(job.id(), "a job"), mine);
    try {
      Optional.ofNullable(other).ifPresent(CompletableFuture::join);
      earlier(job.id()).ifPresentOrElse(known -> repeat(known, job, call), () -> queue(job, call));
    } finally {
      submitting.remove(job.id(), mine);
      mine.complete(true);
    }
  }

  /** A job that was refused may be on disk for a while, until its end has been saved too. */
  private Optional<JobRecord> earlier(String id) {
    Optional<JobRecord> found = archive.job(id);
    if (found.filter(job -> job.ended().isEmpty()).isPresent()) {
      site.awaitSaved();
      found = archive.job(id);
    }
    return found.filter(job -> !job.wasTakenBack());
  }

  private void repeat(JobRecord known, Job job, Call call) {
    if (!job.repeats(known.report().job())) {
      throw Refusal.Code.CONFLICT.because(
          "another job has had the id '" + job.id() + "'; give this one a new id");
    }
    call.answer(json(known, new Present(watcher.fresh().moment())));
  }

  private void queue(Job job, Call call) {
    Answer answer = site.send(unused -> new Request.SubmitJob(job), call).join();
    if (answer instanceof Answer.Refused refused && refused.code() == Refusal.Code.NOT_FOUND) {
      // The path is right, so this is no 404.
      throw new Problem(422, refused.code().label(), refused.message());
    }
    String id = SiteThread.done(answer).id();
    call.locate("/jobs/", id);
    call.answer(201, json(require(id), new Present(0, Map.of())).toString());
  }

  private void list(Call call) throws IOException {
    Archive.Filter filter =
        HistoryRoutes.filter(call, call.queryList("stage", STAGES), call.query("id"));
    var present = new Present(watcher.fresh().moment());
    boolean byEnd = call.queryList("by", List.of("queued", "ended")).contains("ended");
    new Listing<JobRecord>(
            "jobs",
            (before, most) ->
                byEnd
                    ? archive.endedJobs(filter, before, most)
                    : archive.jobs(filter, before, most),
            job -> byEnd ? job.lastEvent() : job.number(),
            job -> json(job, present),
            COLUMNS)
        .answer(call);
  }

  /** The open jobs by their ids, at some time. */
  private record Present(long time, Map<String, JobReport> jobs) {
    Present(Moment moment) {
      this(
          moment.time(),
          moment.jobs().stream().collect(Collectors.toMap(job -> job.job().id(), job -> job)));
    }
  }

  /** Only what is saved is told, so a forecast counts only for the stage and stop that are. */
  private static ObjectNode json(JobRecord job, Present present) {
    JobReport saved = job.report();
    JobReport report =
        Optional.ofNullable(present.jobs.get(saved.job().id()))
            .filter(live -> live.stage() == saved.stage() && live.stop() == saved.stop())
            .orElse(saved);
    ObjectNode json = Json.job(report, present.time);
    json.set("action", saved.action().map(JobSection::json).orElse(null));
    return json.put(
            "seconds_to_go", saved.stage().isOpen() ? Json.number(report.secondsToGo()) : null)
        .put("given_by", job.cause())
        .put("queued_at", Json.time(job.queued()))
        .put("started_at", job.started().isPresent() ? Json.time(job.started().getAsLong()) : null)
        .put("ended_at", job.ended().isPresent() ? Json.time(job.ended().getAsLong()) : null)
        .put(
            "lead_seconds",
            job.ended().isPresent()
                ? Json.number(Micros.toSeconds(job.ended().getAsLong() - job.queued()))
                : null);
  }
}
