package rubato.http;

import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import rubato.model.work.Refusal;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;

/** Carries requests over to the site's thread, and waits there for nobody. */
final class SiteThread {
  /** Longer than a robot that is added waits for its server. */
  private static final long PATIENCE_SECONDS = 45;

  /** A turn begins no further request after so long, so that a flood lets ticks through. */
  private static final long NANOS_PER_TURN = 5_000_000;

  private final SiteService service;
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  // A pause goes ahead of all else. So does a resume, or an earlier one could undo it.
  private final Queue<Runnable> urgent = new ConcurrentLinkedQueue<>();
  private final AtomicLong answered = new AtomicLong();

  SiteThread(SiteService service) {
    this.service = service;
  }

  /** On the site's thread. */
  void turn() {
    long end = System.nanoTime() + NANOS_PER_TURN;
    while (!urgent.isEmpty()) {
      urgent.remove().run();
    }
    while (!waiting.isEmpty() && System.nanoTime() - end < 0) {
      waiting.remove().run();
    }
  }

  /** Counts the answers, so that a picture can be known to show what they have changed. */
  long answered() {
    return answered.get();
  }

  /** Throws if it is refused. */
  Answer.Done ask(Request request, Call call) {
    String asker = call.token().name();
    boolean first = request instanceof Request.Pause || request instanceof Request.Resume;
    return done(
        handOver(first ? urgent : waiting, reply -> service.ask(request, asker, reply)).join());
  }

  /** Answers the call with what was done. */
  void meet(Request request, Call call) {
    call.answer(200, ask(request, call));
  }

  static Answer.Done done(Answer answer) {
    if (answer instanceof Answer.Refused refused) {
      throw refused.code().because(refused.message());
    }
    return (Answer.Done) answer;
  }

  /** The request is made on the site's thread. */
  CompletableFuture<Answer> send(Function<SiteService, Request> request, Call call) {
    String asker = call.token().name();
    return handOver(waiting, reply -> service.ask(request.apply(service), asker, reply));
  }

  void record(Event.What what, Call call) {
    String asker = call.token().name();
    waiting.add(() -> service.record(what, asker));
  }

  /** Returns once all that has happened is saved, and throws if it cannot be. */
  void awaitSaved() {
    done(handOver(waiting, reply -> service.whenSaved(() -> reply.accept(saving()))).join());
  }

  private Answer saving() {
    String trouble = service.savingTrouble();
    return trouble.isEmpty()
        ? new Answer.Done("saved", "", true)
        : new Answer.Refused(Refusal.Code.UNAVAILABLE, trouble);
  }

  private CompletableFuture<Answer> handOver(
      Queue<Runnable> queue, Consumer<Consumer<Answer>> work) {
    var answer = new CompletableFuture<Answer>();
    queue.add(
        () -> {
          if (!answer.isDone()) {
            work.accept(
                result -> {
                  answered.incrementAndGet();
                  answer.complete(result);
                });
          }
        });
    return answer.completeOnTimeout(
        new Answer.Refused(
            Refusal.Code.UNAVAILABLE, "the site has not answered in " + PATIENCE_SECONDS + " s"),
        PATIENCE_SECONDS,
        TimeUnit.SECONDS);
  }
}
