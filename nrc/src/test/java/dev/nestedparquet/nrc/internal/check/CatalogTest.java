package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Table;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Parameters, functions and aggregates from Java. */
class CatalogTest {
  private static final Catalog CATALOG =
      new Catalog(
          Map.of("both", Type.bag(INT)),
          Map.of(
              "text",
              "\" ++ oops",
              "ids",
              Set.of(1, 2),
              "price",
              new BigDecimal("0.05"),
              "thousand",
              new BigDecimal("1E+3"),
              "huge",
              new BigDecimal("1E+40"),
              "odd",
              new Object(),
              "both",
              1,
              "timestamp",
              2),
          List.of(
              new ScalarFunction("half", List.of(REAL), REAL, a -> (Double) a.get(0) / 2),
              new ScalarFunction("trim", List.of(INT), INT, a -> -1L)),
          List.of(
              new AggregateFunction("bits", INT, 0L, (a, b) -> (Long) a | (Long) b),
              new AggregateFunction("join", INT, 7L, (a, b) -> a)),
          EngineFunctions.NONE);

  @Test
  void parametersAreValues() {
    assertThat(run("(text, sum(ids), price * thousand)")).isEqualTo("[[\" ++ oops, 3, 50.00]]");
  }

  @Test
  void functionsWidenTheirArgumentsAndPassNullOn() {
    assertThat(run("(half(3), half(null))")).isEqualTo("[[1.5, null]]");
  }

  @Test
  void aggregatesStartFromZeroAndSkipNulls() {
    assertThat(run("(bits({1, null, 4}), bits({}))")).isEqualTo("[[5, 0]]");
    assertThat(run("select bits(x) from x in range(4) group by k := x % 2"))
        .isEqualTo("[[2], [3]]");
  }

  @Test
  void theyHideBuiltInsOfTheSameName() {
    assertThat(run("(trim(timestamp), join({1}))")).isEqualTo("[[-1, 7]]");
  }

  @Test
  void misuseIsRefused() {
    assertThatThrownBy(() -> run("half(text)")).hasMessageContaining("1:6: expected a number");
    assertThatThrownBy(() -> run("bits({0.5})")).hasMessageContaining("1:6: expected int");
    assertThatThrownBy(() -> run("hlaf(1)")).hasMessageContaining("did you mean 'half'?");
    assertThatThrownBy(() -> run("odd")).hasMessageContaining("found a java.lang.Object");
    assertThatThrownBy(() -> run("huge")).hasMessageContaining("at most 38 digits");
    assertThatThrownBy(() -> run("both")).hasMessageContaining("both an input and a parameter");
    assertThatThrownBy(() -> new ScalarFunction("f", List.of(Type.bag(INT)), INT, a -> 1L))
        .hasMessageContaining("must take and give scalars");
  }

  private static String run(String program) {
    return Table.interpret(Checker.check(ProgramText.of(program), CATALOG), Map.of())
        .rows()
        .toString();
  }
}
