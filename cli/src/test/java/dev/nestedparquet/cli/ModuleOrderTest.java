package dev.nestedparquet.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption.Predefined;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The order of the modules. It is tested here because the command line sees them all. */
class ModuleOrderTest {
  private static final List<String> MODULES =
      List.of("schema", "scan", "jointree", "nrc", "spark", "bridge", "datasets", "cli");
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.nestedparquet");

  static IntStream allButTheLast() {
    return IntStream.range(0, MODULES.size() - 1);
  }

  @ParameterizedTest
  @MethodSource("allButTheLast")
  void aModuleUsesOnlyThoseBeforeIt(int index) {
    forbid(MODULES.subList(0, index + 1), packages(MODULES.subList(index + 1, MODULES.size())));
  }

  @Test
  void sparkAppearsFromTheDataSourceOn() {
    forbid(
        List.of("schema", "scan", "jointree", "nrc", "datasets"), "org.apache.spark..", "scala..");
  }

  @Test
  void theEmbeddedApiNeedsNoHadoop() {
    forbid(List.of("schema", "scan", "jointree"), "org.apache.hadoop..");
  }

  @Test
  void theLanguageKnowsNoParquet() {
    forbid(List.of("nrc"), "org.apache.parquet..");
    forbid(List.of("nrc"), packages(List.of("schema", "scan", "jointree")));
  }

  private static void forbid(List<String> modules, String... packages) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(modules))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(CLASSES);
  }

  private static String[] packages(List<String> modules) {
    return modules.stream().map(name -> "dev.nestedparquet." + name + "..").toArray(String[]::new);
  }
}
