package dev.nestedparquet.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import org.junit.jupiter.api.Test;

/** Rules for the packages and names of all modules but the benchmarks, which have their own. */
class StructureTest {
  /** The modules whose packages still have cycles. */
  private static final String[] EXCLUDED = {
    "dev.nestedparquet.spark..", "dev.nestedparquet.bridge.."
  };

  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("dev.nestedparquet.(**)")
        .should()
        .beFreeOfCycles()
        .check(ModuleOrderTest.CLASSES.that(resideOutsideOfPackages(EXCLUDED)));
  }

  @Test
  void noTopLevelClassSharesItsName() {
    assertThat(ModuleOrderTest.CLASSES.stream().filter(JavaClass::isTopLevelClass))
        .extracting(JavaClass::getSimpleName)
        .filteredOn(name -> !name.equals("package-info"))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }
}
