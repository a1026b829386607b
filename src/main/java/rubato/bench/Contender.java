package rubato.bench;

/** Something that a benchmark runs. */
public interface Contender {
  String name();

  Run run(DataFolder data, Instance instance, double timeLimit);
}
