package rubato.execution.robots;

import rubato.execution.Commands;
import rubato.execution.Note;
import rubato.execution.Settings;
import rubato.model.Micros;

/** What holds for all robots at once. The coordinator alone changes it. */
public final class Conditions {
  private final Commands commands;
  private Settings settings;
  private long now;
  private long dayAhead;
  private long pausedAt = Micros.FOREVER;
  private boolean started;

  public Conditions(Settings settings, Commands commands) {
    this.settings = settings;
    this.commands = commands;
  }

  public Commands commands() {
    return commands;
  }

  public void note(Note.Kind kind, String text) {
    commands.note(new Note(kind, text));
  }

  public Settings settings() {
    return settings;
  }

  public void setSettings(Settings settings) {
    this.settings = settings;
  }

  public long now() {
    return now;
  }

  public void setNow(long now) {
    this.now = now;
  }

  /** Microseconds since 1970. Until that has been told, it is the same as {@link #now}. */
  public long timeOfDay() {
    return now + dayAhead;
  }

  public void setTimeOfDay(long timeOfDay, long at) {
    dayAhead = timeOfDay - at;
  }

  /** Whether so many seconds have passed since a time. */
  public boolean hasPassed(double seconds, long since) {
    return now - since >= Micros.of(seconds);
  }

  public boolean isPaused() {
    return pausedAt != Micros.FOREVER;
  }

  long pausedAt() {
    return pausedAt;
  }

  public void setPaused(boolean paused) {
    pausedAt = paused ? now : Micros.FOREVER;
  }

  /** False until every robot has been seen at rest, or has been given up on. */
  public boolean hasStarted() {
    return started;
  }

  public void setStarted() {
    started = true;
  }
}
