package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.testing.Cases;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the case files on Spark. {@code -Dcases=core,lists} picks the files for both strategies. */
class CasesTest {
  static Stream<Cases.Case> all() {
    return load(String.join(",", Cases.FILES));
  }

  /** The files in which the strategies differ most. */
  static Stream<Cases.Case> nested() {
    return load("core,lists");
  }

  private static Stream<Cases.Case> load(String files) {
    return Stream.of(System.getProperty("cases", files).split(","))
        .flatMap(file -> Cases.load(file).stream());
  }

  static Stream<Cases.Case> loops() {
    return Cases.load("loops").stream();
  }

  @ParameterizedTest
  @MethodSource("all")
  void shredded(Cases.Case example) {
    check(example, TestSpark.withFiles(example.program()));
  }

  @ParameterizedTest
  @MethodSource("nested")
  void standard(Cases.Case example) {
    check(example, TestSpark.withFiles(example.program()).strategy(Strategy.STANDARD));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void distributed(Cases.Case example) {
    check(example, TestSpark.withFiles(TestSpark.withLocalLoops("0"), example.program()));
  }

  private static void check(Cases.Case example, Nrc nrc) {
    if (example.fails()) {
      assertThatThrownBy(() -> TestSpark.rows(nrc.run(example.program())))
          .hasMessageContainingAll(example.expected().toArray(String[]::new));
      return;
    }
    try (Result result = nrc.run(example.program())) {
      List<Object> rows = TestSpark.rows(result);
      assertThat(example.rows(result.type()).matches(rows))
          .withFailMessage(() -> "Got " + rows + " from\n" + result.explain())
          .isTrue();
    }
  }
}
