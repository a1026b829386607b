package rubato.execution;

import rubato.execution.goals.ChargeRuns;
import rubato.execution.goals.ChargerFaults;
import rubato.execution.goals.Chargers;
import rubato.execution.goals.Deadlines;
import rubato.execution.goals.Dispatcher;
import rubato.execution.goals.Energy;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.GoalDesk;
import rubato.execution.goals.Homes;
import rubato.execution.goals.Intents;
import rubato.execution.goals.JobBoard;
import rubato.execution.goals.JobReports;
import rubato.execution.goals.JobRuns;
import rubato.execution.goals.JobTimes;
import rubato.execution.goals.OpenJobs;
import rubato.execution.goals.ParkingSpots;
import rubato.execution.goals.StopActions;
import rubato.execution.goals.Ways;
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
import rubato.model.work.Stations;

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
  final Stations stations;
  final Ways ways;
  final ChargerFaults faults;
  final ChargeRuns errands;
  final Chargers chargers;
  final JobReports jobReports;
  final StopActions actions;
  final JobRuns runs;
  final Deadlines deadlines;
  final Dispatcher dispatcher;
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
    stations = site.stations();
    routes = new Routes(roadmap);
    intents = new Intents(conditions, routes);
    forecasts = new Forecasts(roster, conditions, routes, intents);
    leases = new Leases(roster, conditions, routes);
    pilot = new Pilot(roadmap, conditions, routes, intents, forecasts, leases);
    blockages = new Blockages(roster, conditions, routes, pilot);
    strays = new Strays(roadmap, roster, conditions, routes, pilot, blockages);
    closures = new Closures(roadmap, roster, conditions, routes, pilot, strays, blockages);
    book = new GoalBook(roadmap, conditions, routes, intents, pilot);
    intake = new Intake(roadmap, roster, conditions, routes, pilot, book::lifted);
    ways = new Ways(roadmap, roster, routes, closures);
    var open = new OpenJobs(conditions);
    var times = new JobTimes(open, conditions, intents, forecasts);
    faults = new ChargerFaults(conditions);
    var energy = new Energy(stations, roster, conditions, ways, faults);
    errands = new ChargeRuns(roster, conditions, intents, book, times, energy, faults);
    chargers = new Chargers(conditions, intents, times, ways, energy, faults, errands);
    var parking = new ParkingSpots(roadmap, stations, roster, conditions, routes, ways);
    homes = new Homes(roster, conditions, routes, intents, closures, pilot, parking, errands);
    jobReports = new JobReports(roster, conditions, intents, open, times, ways, chargers, reports);
    actions = new StopActions(roster, open, jobReports);
    runs = new JobRuns(conditions, intents, book, open, times, ways, energy, jobReports, actions);
    deadlines = new Deadlines(roster, conditions, open, times, ways, errands, jobReports);
    dispatcher =
        new Dispatcher(
            roster,
            conditions,
            intents,
            open,
            times,
            ways,
            energy,
            chargers,
            errands,
            jobReports,
            runs);
    jobs =
        new JobBoard(
            roster,
            conditions,
            stations,
            open,
            ways,
            runs,
            actions,
            deadlines,
            parking,
            jobReports);
    desk = new GoalDesk(roster, conditions, intents, book, jobs, runs, energy);
    replanning =
        new Replanning(
            roadmap,
            roster,
            conditions,
            routes,
            planning,
            intents,
            book,
            runs,
            homes,
            closures,
            pilot);
  }

  /** Sees to who does what. */
  void dispatch() {
    ways.beginTick(conditions.now());
    jobs.update();
    runs.update();
    deadlines.update();
    chargers.update();
    dispatcher.update();
    homes.settle();
  }

  /** Tells each part of a new robot. */
  void admit(Vehicle vehicle) {
    routes.order.admit(vehicle.id());
    if (!stations.spots().isEmpty()) {
      ways.prepare(vehicle);
    }
    homes.admit(vehicle);
    desk.admit(vehicle);
  }
}
