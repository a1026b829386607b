package rubato.site;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.model.BadInputException;
import rubato.model.work.Area;
import rubato.model.work.Refusal;

/** Meets each request or refuses it, and answers once it is known whether it was saved. */
final class Desk {
  /**
   * What was done for a request.
   *
   * @param undo takes it back for some reason, if it must not stand unsaved
   */
  private record Change(String message, String id, Optional<Consumer<String>> undo) {
    static Change of(String message) {
      return new Change(message, "", Optional.empty());
    }
  }

  private final Coordinator coordinator;
  private final Members members;
  private final Journal journal;
  private String cause = Event.SITE;
  private boolean closed;

  Desk(Coordinator coordinator, Members members, Journal journal) {
    this.coordinator = coordinator;
    this.members = members;
    this.journal = journal;
  }

  /** Puts an event down to whoever's request is being met. */
  void record(Event.What what) {
    journal.record(cause, what);
  }

  /** From now on it takes no new work. */
  void close() {
    closed = true;
  }

  void ask(Request request, String asker, Consumer<Answer> reply) {
    if (!(request instanceof Request.AddRobot add)) {
      meet(request, asker, () -> apply(request), reply);
      return;
    }
    try {
      requireOpen(request);
      members.prepare(
          add.entry().strip(), admit -> meet(request, asker, () -> added(admit.get()), reply));
    } catch (BadInputException complaint) {
      reply.accept(Answer.Refused.of(complaint));
    }
  }

  private void requireOpen(Request request) {
    String why = closed ? "the site is shutting down" : journal.trouble();
    if (!why.isEmpty() && !request.restrains()) {
      if (request instanceof Request.SendGoal send) {
        coordinator.refuse(members.number(send.robot()), why);
      }
      throw Refusal.Code.UNAVAILABLE.because(why);
    }
  }

  private void meet(Request request, String asker, Supplier<Change> work, Consumer<Answer> reply) {
    Change change;
    String before = cause;
    try {
      requireOpen(request);
      cause = asker;
      change = work.get();
    } catch (BadInputException complaint) {
      reply.accept(Answer.Refused.of(complaint));
      return;
    } finally {
      cause = before;
    }
    journal.whenSaved(trouble -> reply.accept(answer(change, trouble)));
  }

  private static Answer answer(Change change, String trouble) {
    if (trouble.isEmpty()) {
      return new Answer.Done(change.message, change.id, true);
    }
    change.undo.ifPresent(undo -> undo.accept(trouble));
    return change.undo.isPresent()
        ? new Answer.Refused(Refusal.Code.UNAVAILABLE, trouble)
        : new Answer.Done(change.message + "; but " + trouble, change.id, false);
  }

  private Change apply(Request request) {
    if (request instanceof Request.SendGoal send) {
      int robot = members.number(send.robot());
      long id = send.goal().id();
      coordinator.offer(robot, send.goal());
      return new Change(
          "accepted",
          "",
          Optional.of(why -> coordinator.end(robot, id, new Goal.Outcome(Goal.End.REFUSED, why))));
    }
    if (request instanceof Request.CancelGoal cancel) {
      var outcome = new Goal.Outcome(Goal.End.CANCELLED, "the move was cancelled");
      if (!coordinator.end(members.number(cancel.robot()), cancel.goal(), outcome)) {
        throw Refusal.Code.NOT_FOUND.because(cancel.robot() + " does not have that goal any more");
      }
      return Change.of("cancelled");
    }
    if (request instanceof Request.SetLoad set) {
      coordinator.changes().setLoad(set.robot(), set.load());
      return Change.of(new Event.LoadChanged(set.robot(), set.load()).words());
    }
    if (request instanceof Request.SetCharge set) {
      members.tellCharge(set.robot(), set.share());
      return Change.of("its charge is noted");
    }
    return changeJob(request);
  }

  private Change changeJob(Request request) {
    if (request instanceof Request.SetPriority set) {
      coordinator.jobs().setPriority(set.id(), set.priority());
      return Change.of("its priority is " + set.priority());
    }
    if (request instanceof Request.AnswerAction answer) {
      coordinator.jobs().answer(answer.id(), answer.action(), answer.answer(), answer.message());
      return Change.of("the answer is taken");
    }
    if (request instanceof Request.SubmitJob submit) {
      String id = coordinator.jobs().submit(submit.job());
      return new Change("queued " + id, id, Optional.of(why -> withdraw(id)));
    }
    if (request instanceof Request.CancelJob cancel) {
      coordinator.jobs().cancel(cancel.id());
      return Change.of(
          coordinator.jobs().isOpen(cancel.id())
              ? "it is cancelled once its action has ended; cancel it again if nothing is running"
                  + " that"
              : "cancelled");
    }
    if (request instanceof Request.Proceed proceed) {
      coordinator.jobs().proceed(proceed.id());
      return Change.of("the stay is over");
    }
    return changeSite(request);
  }

  private void withdraw(String id) {
    while (coordinator.jobs().isOpen(id)) {
      coordinator.jobs().cancel(id);
    }
  }

  private Change changeSite(Request request) {
    if (request instanceof Request.Pause) {
      return Change.of(setPaused(true));
    }
    if (request instanceof Request.Resume) {
      boolean before = coordinator.isPaused();
      return new Change(
          setPaused(false), "", Optional.of(why -> setPaused(before || coordinator.isPaused())));
    }
    if (request instanceof Request.CloseArea close) {
      close(close.area());
      return Change.of("closed");
    }
    if (request instanceof Request.ReopenArea reopen) {
      Optional<Area> area = closed(reopen.name());
      coordinator.changes().reopenArea(reopen.name());
      record(new Event.AreaChanged(area.orElseThrow(), false));
      return new Change(
          "reopened", "", Optional.of(why -> close(closed(reopen.name()).orElse(area.get()))));
    }
    if (request instanceof Request.RemoveRobot remove) {
      members.remove(remove.name(), remove.force());
      return Change.of(
          announce(new Event.RobotChanged(remove.name(), Event.RobotChanged.Change.REMOVED)));
    }
    var set = (Request.SetInService) request;
    coordinator.changes().setInService(set.name(), set.inService());
    return Change.of(
        announce(
            new Event.RobotChanged(
                set.name(),
                set.inService()
                    ? Event.RobotChanged.Change.IN_SERVICE
                    : Event.RobotChanged.Change.OUT_OF_SERVICE)));
  }

  private Optional<Area> closed(String name) {
    return coordinator.changes().closedAreas().stream()
        .filter(area -> area.name().equals(name))
        .findFirst();
  }

  private void close(Area area) {
    coordinator.changes().closeArea(area);
    record(new Event.AreaChanged(area, true));
  }

  String setPaused(boolean paused) {
    var what = new Event.PauseChanged(paused);
    if (paused != coordinator.isPaused()) {
      coordinator.setPaused(paused);
      record(what);
    }
    return what.words();
  }

  private Change added(String name) {
    record(new Event.RobotChanged(name, Event.RobotChanged.Change.ADDED));
    return Change.of(
        name + " is added; until its first pose, " + coordinator.guess(members.number(name)));
  }

  private String announce(Event.What what) {
    record(what);
    return what.words();
  }
}
