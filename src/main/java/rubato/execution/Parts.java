package rubato.execution;

import rubato.execution.goals.Dispatcher;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.GoalDesk;
import rubato.execution.goals.Homes;
import rubato.execution.goals.Intents;
import rubato.execution.goals.JobBoard;
import rubato.execution.goals.JobReports;
import rubato.execution.replanning.Replanning;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Findings;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Startup;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Blockages;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Intake;
import rubato.execution.traffic.Leases;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Strays;
import rubato.model.Roadmap;

/** The coordinator's parts, wired to each other. */
final class Parts {
  final Conditions conditions;
  final Roster roster;
  final Startup startup;
  final Findings findings;
  final Roadmap roadmap;
  final Routes routes;
  final Forecasts forecasts;
  final Leases leases;
  final Pilot pilot;
  final Blockages blockages;
  final Strays strays;
  final Intake intake;
  final Closures closures;
  final Intents intents;
  final GoalBook book;
  final Homes homes;
  final JobBoard jobs;
  final GoalDesk desk;
  final Replanning replanning;
  final Reports reports = new Reports(this);

  Parts(Site site, Settings settings, Planning planning, Commands commands) {
    conditions = new Conditions(settings, commands);
    roster = new Roster(site.tolerance(), conditions);
    startup = new Startup(roster, conditions);
    findings = new Findings(roster, conditions);
    roadmap = site.roadmap().withTolerance(site.tolerance());
    routes = new Routes(roadmap);
    intents = new Intents(conditions, routes);
    forecasts = new Forecasts(roster, conditions, routes, intents);
    leases = new Leases(roster, conditions, routes);
    pilot = new Pilot(roadmap, conditions, routes, intents, forecasts, leases);
    blockages = new Blockages(roster, conditions, routes, pilot);
    strays = new Strays(roadmap, roster, conditions, routes, pilot, blockages);
    closures = new Closures(roster, conditions, routes, pilot, strays, blockages);
    book = new GoalBook(roadmap, conditions, routes, intents, pilot);
    intake = new Intake(roadmap, roster, conditions, routes, pilot, book::lifted);
    homes = new Homes(roadmap, roster, conditions, routes, intents, closures, pilot);
    var dispatcher =
        new Dispatcher(roadmap, roster, conditions, routes, intents, closures, forecasts);
    jobs =
        new JobBoard(
            roster,
            conditions,
            intents,
            book,
            dispatcher,
            new JobReports(roster, conditions, intents, dispatcher, reports),
            site.stations());
    desk = new GoalDesk(roster, conditions, intents, book, jobs);
    replanning =
        new Replanning(
            roadmap,
            roster,
            conditions,
            routes,
            planning,
            intents,
            book,
            jobs,
            homes,
            closures,
            pilot);
    site.entries().forEach(entry -> admit(roster.append(entry)));
  }

  /** Tells each part of a new robot. */
  void admit(Vehicle vehicle) {
    routes.order.admit(vehicle.id());
    homes.admit(vehicle);
    desk.admit(vehicle);
  }
}
