package rubato;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Changes;
import rubato.execution.Coordinator;
import rubato.execution.Jobs;
import rubato.execution.robots.Conditions;
import rubato.model.Pose;
import rubato.trajectory.Controller;
import rubato.trajectory.Dynamics;
import rubato.trajectory.Rollout;
import rubato.trajectory.Twist;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("rubato");
  private static final String[] CORE = {
    "rubato.model..",
    "rubato.search..",
    "rubato.trajectory..",
    "rubato.driving..",
    "rubato.execution.."
  };

  @ParameterizedTest
  @CsvSource({
    "model, model",
    "search, model",
    "trajectory, model",
    "driving, model trajectory",
    "execution, model search trajectory driving",
    "site, model search trajectory driving execution format",
    "store, model execution format site",
    "sim, model trajectory execution format site",
    "format, model",
    "export, model search trajectory execution site",
    "view, model trajectory driving execution format site export",
    "http, model search execution format site store export view",
    "os, os",
    "bench, model search trajectory execution site store sim format export",
    "ros, model search trajectory driving execution site store sim format export http os"
  })
  void aPackageUsesOnlyThoseBelowIt(String name, String mayUse) {
    String[] allowed =
        Arrays.stream((name + " " + mayUse).split(" "))
            .map(one -> "rubato." + one + "..")
            .toArray(String[]::new);

    classes()
        .that()
        .resideInAPackage("rubato." + name + "..")
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideOutsideOfPackage("rubato..")
                .or(JavaClass.Predicates.resideInAnyPackage(allowed)))
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({"robots, traffic goals replanning", "traffic, goals replanning", "goals, replanning"})
  void aPartOfExecutionUsesNoLaterOne(String part, String later) {
    noClasses()
        .that()
        .resideInAPackage("rubato.execution." + part)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Arrays.stream(later.split(" "))
                .map(one -> "rubato.execution." + one)
                .toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void thePartsOfExecutionStayInsideAndOnlyTheCoordinatorSetsTheirConditions() {
    noClasses()
        .that()
        .resideOutsideOfPackage("rubato.execution..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("rubato.execution.*")
        .check(PRODUCT);
    noClasses()
        .that()
        .doNotBelongToAnyOf(Coordinator.class)
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "a setter of Conditions",
                call ->
                    call.getTargetOwner().isEquivalentTo(Conditions.class)
                        && call.getName().matches("set[A-Z].*")))
        .check(PRODUCT);
  }

  @Test
  void thePartsOfExecutionAreInNoCircleWithWhatTheyUse() {
    Set<JavaClass> used =
        PRODUCT.stream()
            .filter(type -> type.getPackageName().startsWith("rubato.execution."))
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .map(dependency -> dependency.getTargetClass())
            .filter(type -> type.getPackageName().equals("rubato.execution"))
            .collect(Collectors.toSet());

    noClasses()
        .that(DescribedPredicate.describe("a part uses", used::contains))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("rubato.execution.*")
        .check(PRODUCT);
  }

  @Test
  void everyDoorGoesThroughTheSiteService() {
    noClasses()
        .that()
        .resideOutsideOfPackages("rubato.execution..", "rubato.site")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Coordinator.class, Jobs.class, Changes.class)
        .check(PRODUCT);
  }

  @Test
  void theClientLibraryKnowsNothingOfTheNode() {
    noClasses()
        .that()
        .resideInAPackage("rubato.ros.client..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "rubato.execution..",
            "rubato.site",
            "rubato.ros",
            "rubato.ros.input",
            "rubato.ros.output",
            "rubato.ros.link")
        .check(PRODUCT);
  }

  @Test
  void theCoreKnowsNoFileConsoleOrWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..",
            "java.nio..",
            "java.net..",
            "java.time..",
            "org.slf4j..",
            "com.fasterxml..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "System, except to copy arrays",
                access ->
                    access.getTargetOwner().isEquivalentTo(System.class)
                        && !access.getName().equals("arraycopy")))
        .check(PRODUCT);
  }

  @Test
  void simulatedRobotsShareNoDynamicsWithWhatDrivesThem() {
    noClasses()
        .that()
        .resideInAPackage("rubato.sim..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("rubato.model.motion..", "rubato.driving..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Dynamics.class, Controller.class, Rollout.class)
        .orShould()
        .callMethod(Twist.class, "appliedTo", Pose.class, double.class)
        .check(PRODUCT);
  }

  @Test
  void theInsidesOfThePlannersStayInside() {
    noClasses()
        .that()
        .resideOutsideOfPackage("rubato.search..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "rubato.search.core",
            "rubato.search.loose",
            "rubato.search.conflict",
            "rubato.search.anytime")
        .check(PRODUCT);
  }
}
