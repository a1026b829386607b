package rubato.execution;

import java.util.Optional;
import rubato.execution.goals.Claims;
import rubato.execution.goals.Dispatcher;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.GoalDesk;
import rubato.execution.goals.Intents;
import rubato.execution.goals.JobBoard;
import rubato.execution.goals.Places;
import rubato.execution.goals.Turns;
import rubato.execution.replanning.Replanning;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Findings;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Startup;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Blockages;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Floor;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Intake;
import rubato.execution.traffic.Leases;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Strays;

/** The coordinator's parts, wired to each other. */
final class Parts {
  final Conditions conditions;
  final Roster roster;
  final Startup startup;
  final Findings findings;
  final Floor floor;
  final Forecasts forecasts;
  final Leases leases;
  final Pilot pilot;
  final Blockages blockages;
  final Strays strays;
  final Intake intake;
  final Closures closures;
  final Intents intents;
  final GoalBook book;
  final Turns turns;
  final Places places;
  final JobBoard jobs;
  final GoalDesk desk;
  final Replanning replanning;
  final Reports reports = new Reports(this);

  Parts(Site site, Settings settings, Planning planning, Commands commands) {
    conditions = new Conditions(settings, commands);
    roster = new Roster(site.tolerance(), conditions);
    startup = new Startup(roster, conditions);
    findings = new Findings(roster, conditions);
    floor = new Floor(site.roadmap().withTolerance(site.tolerance()), roster, conditions);
    intents = new Intents(floor);
    forecasts = new Forecasts(floor, intents);
    leases = new Leases(floor);
    pilot = new Pilot(floor, intents, forecasts, leases);
    blockages = new Blockages(floor, pilot);
    strays = new Strays(floor, pilot, blockages);
    closures = new Closures(floor, pilot, strays, blockages);
    book = new GoalBook(floor, intents, pilot);
    intake = new Intake(floor, pilot, book::lifted);
    var claims = new Claims(floor, intents, closures);
    turns = new Turns(floor, intents, pilot, closures, claims);
    places = new Places(floor, intents, pilot, closures, claims);
    jobs =
        new JobBoard(
            floor,
            intents,
            book,
            turns,
            places,
            new Dispatcher(floor, intents, closures, forecasts),
            site.stations(),
            reports::hindrance);
    desk = new GoalDesk(floor, intents, book, jobs);
    replanning =
        new Replanning(
            floor, planning, intents, book, places, closures, forecasts, jobs::stayAhead);
    site.entries().forEach(entry -> admit(roster.append(entry)));
  }

  /** A robot that has waited for stays to end, and passes before this one begins another. */
  Optional<Vehicle> passingFirst(Vehicle vehicle) {
    return replanning.passingFirst(vehicle, jobs.stayAhead(vehicle));
  }

  /** Tells each part of a new robot. */
  void admit(Vehicle vehicle) {
    floor.order.admit(vehicle.id());
    places.admit(vehicle);
    desk.admit(vehicle);
  }
}
