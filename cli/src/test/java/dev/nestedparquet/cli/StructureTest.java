package dev.nestedparquet.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import org.junit.jupiter.api.Test;

/** Rules for the packages and names of all modules but the benchmarks, which have their own. */
class StructureTest {

  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("dev.nestedparquet.(**)")
        .should()
        .beFreeOfCycles()
        .check(ModuleOrderTest.CLASSES);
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
