package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Stations;
import rubato.model.work.Stop;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;

/** The texts here must open in every release. */
class WorkFilesTest {
  static final String JOBS =
      """
      {"format": "rubato-goals", "version": 2, "goals": [{"robot": "a", "x": 1.5, "y": -2.0}],
       "jobs": [{"id": "x \\"1\\"", "robot": "", "taken_by": "b", "stop": 1, "stay_left": "until_told",
                 "stops": [{"at": "7", "stay": 2.5}, {"at": [1.0, 2.0, 3.0], "stay": "until_told"}]}],
       "jobs_named": 4, "waited": {"a": 15.0}}
      """;
  static final String FLOOR =
      """
      {"format": "rubato-floor", "version": 1, "paused": true,
       "whereabouts": {"a": {"doubt": 0.1, "along": [[1, 2], [1.0E-5, 4]]}},
       "added": {"c": "{name: c, radius: 0.1, speed: 1}"}, "removed": ["b"], "out_of_service": ["a"],
       "closed": {"<spill>": [[0, 0], [1, 0], [1, 1]]}}
      """;
  private static final String FLEET =
      """
      map: {cell: 1, rows: ["....", "..#."]}
      stations: {dock: [0.5, 1.5, 1], 7: [3.5, 1.5]}
      robots:
        - {name: a, radius: 0.2, speed: 1, parking: dock}
        - {name: b, radius: 0.2, speed: 1, parking: [1.5, 0.5]}
      jobs:
        - {id: first, robot: a, stops: [7, {at: [1.5, 1.5], stay: 3}]}
        - stops: [{at: dock, stay: until_told}]
      """;

  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("file"), text);
  }

  @Test
  void jobsSurviveReadingAndWriting() throws IOException {
    Path file = write(JOBS);
    GoalFile.write(file, GoalFile.readWork(file));

    Job job =
        Job.of(Stop.at("7", 2.5), Stop.at(Spot.at(1, 2, 3), Stop.UNTIL_TOLD)).named("x \"1\"");
    assertThat(GoalFile.readWork(file))
        .isEqualTo(
            new Work(
                Map.of("a", Spot.at(1.5, -2)),
                List.of(new Work.Open(job, "b", 1, OptionalDouble.of(Stop.UNTIL_TOLD), 0)),
                4,
                Map.of("a", 15.0),
                Set.of()));
    assertThatThrownBy(() -> GoalFile.readWork(write(JOBS.replace("\"stop\": 1", "\"stop\": 2"))))
        .hasMessageEndingWith("has no stop with the index 2");
  }

  @Test
  void aFileWithoutJobsStaysVersionOne() throws IOException {
    Path file = write(StoredFilesTest.GOALS);
    Work work = GoalFile.readWork(file);
    GoalFile.write(file, work);

    assertThat(work.goals()).hasSize(2);
    assertThat(Files.readString(file)).contains("\"version\" : 1");
  }

  @Test
  void theFloorSurvivesReadingAndWritingAndADraftThatAKillHasLeft() throws IOException {
    Path file = write(FLOOR);
    Files.writeString(folder.resolve(".rubato-file.tmp"), FLOOR.repeat(3).substring(7));
    FloorFile.read(file).write(file);

    assertThat(FloorFile.read(file))
        .isEqualTo(
            new FloorFile(
                new FloorState(
                    Map.of("a", new Whereabouts(List.of(new Point(1, 2), new Point(1e-5, 4)), 0.1)),
                    Set.of("a"),
                    Set.of("b"),
                    List.of(
                        new Area(
                            "<spill>",
                            List.of(new Point(0, 0), new Point(1, 0), new Point(1, 1))))),
                Map.of("c", "{name: c, radius: 0.1, speed: 1}"),
                true));
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void namesThatLookLikeTypingSlipsAreSavedAsTheyAre() {
    String name = "bay" + Character.toString(0xa0) + Character.toString(0xfeff) + "“1” é";
    var area = new Area(name, List.of(new Point(0, 0), new Point(1, 1)));
    var floor =
        new FloorFile(new FloorState(Map.of(), Set.of(), Set.of(), List.of(area)), Map.of(), false);
    var job =
        new Work.Open(Job.of(Stop.at(name, 1)).named(name), "", 0, OptionalDouble.empty(), 35);
    var work = new Work(Map.of(), List.of(job), 0, Map.of(), Set.of());

    floor.write(folder.resolve("floor"));
    GoalFile.write(folder.resolve("goals"), work);

    assertThat(FloorFile.read(folder.resolve("floor"))).isEqualTo(floor);
    assertThat(GoalFile.readWork(folder.resolve("goals"))).isEqualTo(work);
  }

  @Test
  void aFleetFileHasStationsParkingSpotsAndJobs() throws IOException {
    Fleet fleet = FleetFile.read(write(FLEET));

    assertThat(fleet.stations())
        .isEqualTo(Stations.of(Map.of("dock", Spot.at(0.5, 1.5, 1), "7", Spot.at(3.5, 1.5))));
    assertThat(
            fleet.entries().stream()
                .flatMap(entry -> entry.role().parkingSpots(fleet.stations()).stream()))
        .containsExactly(Spot.at(0.5, 1.5, 1), Spot.at(1.5, 0.5));
    assertThat(fleet.jobs())
        .containsExactly(
            Job.of(Stop.at("7", 0), Stop.at(Spot.at(1.5, 1.5), 3)).named("first").by("a"),
            Job.of(Stop.at("dock", Stop.UNTIL_TOLD)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [3.5, 1.5]    | [2.5, 0.5]             | :2: the station '7' (2.5, 0.5) is in a wall
          parking: dock | parking: dok           | :4: there is no station 'dok'; the site has dock, 7
          [1.5, 0.5]    | [2.5, 0.5]             | :5: the parking spot of b (2.5, 0.5) is in a wall
          robot: a      | kind: tug              | :7: there is no kind of robot 'tug'
          robot: a      | priority: 1.5          | :7: priority must be a whole number
          robot: a      | due: 2030-01-31T06:00  | :7: due must be seconds from now, or a time with its zone
          parking: dock | battery: {driving: 4h} | :4: driving is in seconds
          parking: dock | battery: {reserve: 20} | :4: reserve is a share
          parking: dock | battery: {chargers: 7} | :4: there is no charger '7'
          robot: a      | robot: z               | :7: there is no robot 'z'; the fleet has a, b
          stay: 3       | stay: -3               | :7: stay must be from 0 to
          stay: 3       | wait: 3                | :7: unknown key 'wait'
          until_told    | forever                | :8: stay must be seconds or until_told, not 'forever'
          - stops: [{at: dock, stay: until_told}] | - {id: first, stops: [7]} | :8: two jobs have the id 'first'
          [{at: dock, stay: until_told}] | [1.5, 1.5] | :8: a stop at a pose needs brackets of its own
          [{at: dock, stay: until_told}] | []    | :8: a job has from 1 to 200 stops, not 0
          """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, String complaint) throws IOException {
    Path file = write(FLEET.replace(right, wrong));

    assertThatThrownBy(() -> FleetFile.read(file)).hasMessageContaining(complaint);
  }

  @Test
  void rmfAndLifFilesNameStations() throws IOException {
    Files.writeString(
        folder.resolve("rmf.yaml"),
        """
        building_name: b
        levels:
          L1:
            vertices: [[0, 0, {name: pantry}], [4, 0, {name: ""}]]
            lanes: [[0, 1, {}], [1, 0, {}]]
        """);
    Files.writeString(
        folder.resolve("lif.json"),
        """
        {"layouts": [{"layoutId": "l",
          "nodes": [{"nodeId": "n", "nodePosition": {"x": 4, "y": 0},
                     "vehicleTypeNodeProperties": [{"vehicleTypeId": "t", "theta": 1.5}]}],
          "stations": [{"stationId": "s1", "stationName": "press", "interactionNodeIds": ["gone", "n"]}]}]}
        """);
    String robots = "robots: [{name: a, radius: 0.2, speed: 1}]\n";

    assertThat(FleetFile.read(write(robots + "map: {file: rmf.yaml}")).stations())
        .isEqualTo(Stations.of(Map.of("pantry", Spot.at(0, 0))));
    assertThat(
            FleetFile.read(write(robots + "map: {file: lif.json}\nstations: {s1: [4, 0]}"))
                .stations())
        .isEqualTo(Stations.of(Map.of("s1", Spot.at(4, 0), "press", Spot.at(4, 0, 1.5))));
  }

  @Test
  void theyAlsoNameChargersAndParkingSpots() throws IOException {
    Files.writeString(
        folder.resolve("rmf.yaml"),
        """
        levels:
          L1:
            vertices: [[0, 0, {name: plug, is_charger: true}], [4, 0, {is_parking_spot: true}]]
            lanes: [[0, 1, {}], [1, 0, {}]]
        """);
    Files.writeString(
        folder.resolve("lif.json"),
        """
        {"layouts": [{"layoutId": "l", "nodes": [
          {"nodeId": "plug", "nodePosition": {"x": 0, "y": 0},
           "vehicleTypeNodeProperties": [{"vehicleTypeId": "t", "actions": [{"actionType": "startCharging"}]}]},
          {"nodeId": "m", "nodePosition": {"x": 2, "y": 0}, "vehicleTypeNodeProperties": [{"vehicleTypeId": "t"}]},
          {"nodeId": "n", "nodePosition": {"x": 4, "y": 0}, "vehicleTypeNodeProperties": [{"vehicleTypeId": "t"}]}],
          "stations": [{"stationId": "Parking_1", "interactionNodeIds": ["m", "n"]},
                       {"stationId": "spark plugs", "stationDescription": "by the car park", "interactionNodeIds": ["m"]}]}]}
        """);
    String robots = "robots: [{name: a, radius: 0.2, speed: 1}]\n";
    Stations rmf = FleetFile.read(write(robots + "map: {file: rmf.yaml}")).stations();
    Stations lif = FleetFile.read(write(robots + "map: {file: lif.json}")).stations();

    assertThat(List.of(rmf.chargers(), lif.chargers())).containsOnly(List.of("plug"));
    assertThat(rmf.parkingSpots()).containsExactly(Spot.at(4, 0));
    assertThat(lif.parkingSpots()).containsExactly(Spot.at(2, 0), Spot.at(4, 0));
  }
}
