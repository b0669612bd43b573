package dev.nestedparquet.nrc.internal.check;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Table;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest {
  private static final long DEFAULT_STACK = 1 << 20;

  static Stream<Named<IntFunction<String>>> growingPrograms() {
    return Stream.of(
        named("parentheses", n -> "(".repeat(n) + "1" + ")".repeat(n)),
        named("bags", n -> "{".repeat(n) + "1" + "}".repeat(n)),
        named("calls", n -> "abs(".repeat(n) + "1" + ")".repeat(n)),
        named("sums", n -> "1" + " + 1".repeat(n)),
        named("signs", n -> "- ".repeat(n) + "1"),
        named("negations", n -> "!".repeat(n) + "true"),
        named("fields", n -> "null" + ".a".repeat(n)),
        named("else", n -> "if false then 0 else ".repeat(n) + "1"),
        named("loops", n -> "for x in {1} union ".repeat(n) + "{x}"),
        named("repeats", n -> "repeat x := 1 step ".repeat(n) + "x" + " limit 1".repeat(n)),
        named("qualifiers", n -> "select x from x in {1}" + ", x in {x}".repeat(n)),
        named("selects", n -> "(select distinct x from x in ".repeat(n) + "{1}" + ")".repeat(n)),
        named(
            "groups",
            n -> "(select sum(x) from x in ".repeat(n) + "{1}" + " group by k := x)".repeat(n)),
        named(
            "filters on a group",
            n ->
                "select sum(%sv%s) from v in {1} group by k := v"
                    .formatted("(select x + 1 from x in ".repeat(n), " where x > 0)".repeat(n))),
        named("patterns", n -> "let " + "(".repeat(n) + "x" + ", _)".repeat(n) + " := null in x"),
        named("differences", n -> "{1}" + " minus {2}".repeat(n)),
        named("assignments", n -> "X := {1};" + "X := for x in X union {x + 1};".repeat(n)),
        named("deep types", n -> "X := 1;" + "X := {X};".repeat(n)),
        named("doubling types", n -> "X := 1;" + "X := (X, X);".repeat(n) + "1"),
        named("chained defs", n -> "def f(x) := x;" + "def f(x) := f(x);".repeat(n) + "f(1)"),
        named(
            "doubling defs", n -> "def f(x) := x;" + "def f(x) := f(x) * f(x);".repeat(n) + "f(1)"),
        named(
            "parameters",
            n ->
                "def f(%s) := 1; f(%s)".formatted(list(n, "p%d", ","), list(n, "-0.5 * %d", ","))));
  }

  /** Grows each program until it is refused; until then it must print and run too. */
  @ParameterizedTest
  @MethodSource("growingPrograms")
  void growthEndsInAClearRefusal(IntFunction<String> program) throws Exception {
    assertThat(outcome(program.apply(8))).isEqualTo("ran");
    for (int size : new int[] {14, 30, 60, 63, 100, 126, 127, 128, 300}) {
      assertThat(outcome(program.apply(size))).matches("(?s)ran|.*than the limit of \\d+.*");
    }
    assertThat(outcome(program.apply(20_000))).contains("than the limit of");
  }

  @Test
  void longFlatListsAreAccepted() throws Exception {
    assertThat(outcome(list(5000, "1 == %d", " || "))).isEqualTo("ran");
    assertThat(outcome(list(5000, "{%d}", " ++ "))).isEqualTo("ran");
    assertThat(outcome("{" + list(5000, "%d", ", ") + "}")).isEqualTo("ran");
    assertThat(outcome("let t := (" + list(1000, "%d", ", ") + ") in t < t")).isEqualTo("ran");
  }

  private static String list(int count, String format, String separator) {
    return IntStream.range(0, count).mapToObj(format::formatted).collect(joining(separator));
  }

  private static String outcome(String text) throws Exception {
    FutureTask<String> task =
        new FutureTask<>(
            () -> {
              try {
                CoreProgram program = Checker.check(ProgramText.of(text), Catalog.of(Map.of()));
                assertThat(program.toString()).isNotEmpty();
                assertThat(Table.interpret(program, Map.of()).rows()).isNotEmpty();
                return "ran";
              } catch (ProgramException e) {
                return e.getMessage();
              }
            });
    new Thread(null, task, "limits", DEFAULT_STACK).start();
    return task.get();
  }
}
