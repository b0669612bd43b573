package dev.nestedparquet.nrc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the case files through the front end and the interpreter. */
class CasesTest {
  private static final Map<String, Table> INPUTS = Cases.inputs();

  static Stream<Cases.Case> cases() {
    return Cases.FILES.stream().flatMap(file -> Cases.load(file).stream());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheExpectedAnswer(Cases.Case example) {
    if (example.fails()) {
      assertThatThrownBy(() -> Table.interpret(example.program(), INPUTS))
          .hasMessageContainingAll(example.expected().toArray(String[]::new));
      return;
    }
    Table actual = Table.interpret(example.program(), INPUTS);
    assertThat(actual.type().ordered()).isEqualTo(example.title().contains("[ordered]"));
    assertThat(example.rows(actual.type()).matches(actual.rows())).as("%s", actual).isTrue();
  }
}
