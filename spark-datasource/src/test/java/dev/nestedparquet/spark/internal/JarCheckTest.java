package dev.nestedparquet.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The words of the check. {@code WrongJarTest} runs it on other releases of Spark. */
class JarCheckTest {
  @Test
  void anyPatchOrVendorsBuildOfTheReleaseFits() {
    assertThat(JarCheck.mismatch("4.1.0", "2.13.17")).isEmpty();
    assertThat(JarCheck.mismatch("4.1.2-vendor-3", "2.13.18")).isEmpty();
  }

  @Test
  void anotherReleaseIsToldItsJar() {
    assertThat(JarCheck.mismatch("3.5.5", "2.12.18"))
        .hasValue(
            "The jar nested-parquet-spark-4.1_2.13 does not fit Spark 3.5.5 with Scala 2.12:"
                + " use nested-parquet-spark-3.5_2.12 in its place.");
  }

  @Test
  void noJarIsPromisedThatDoesNotExist() {
    assertThat(JarCheck.mismatch("3.5.5", "2.13.8").orElseThrow()).endsWith("does not have.");
    assertThat(JarCheck.mismatch("4.10.0", "2.13.17").orElseThrow()).endsWith("does not have.");
  }
}
