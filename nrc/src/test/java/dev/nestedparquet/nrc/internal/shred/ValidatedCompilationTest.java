package dev.nestedparquet.nrc.internal.shred;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Validation;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.RandomData;
import dev.nestedparquet.nrc.testing.RandomPrograms;
import dev.nestedparquet.nrc.testing.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compiles many programs in every way, so that the validators see what each pass gives. */
class ValidatedCompilationTest {
  private static final int SEEDS = Integer.getInteger("seeds", 24);

  @Test
  void testsRunWithTheValidators() {
    assertThat(Validation.ENABLED).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void randomProgramsStayValid(RandomPrograms.Forms forms) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Map<String, Table> inputs = RandomData.inputs(seed);
      assertStaysValid(RandomPrograms.sample(seed, forms, inputs).program(), inputs);
    }
  }

  @Test
  void theCasesStayValid() {
    Map<String, Table> inputs = Cases.inputs();
    Cases.FILES.stream()
        .flatMap(file -> Cases.load(file).stream())
        .filter(example -> !example.fails())
        .forEach(example -> assertStaysValid(example.program(), inputs));
  }

  private static void assertStaysValid(String text, Map<String, Table> inputs) {
    CoreProgram program = Checker.check(ProgramText.of(text), Table.catalog(inputs));
    Map<String, InputLayout> nodes = new HashMap<>();
    Map<String, InputLayout> nested = new HashMap<>();
    Map<String, InputLayout> stored = new HashMap<>();
    inputs.forEach(
        (name, table) -> {
          nodes.put(name, new InputLayout.Nodes(true, RowCounts.UNKNOWN));
          nested.put(name, new InputLayout.Nested(RowCounts.UNKNOWN));
          stored.put(name, stored(name, table.type()));
        });
    assertThatCode(
            () -> {
              for (Map<String, InputLayout> layouts : List.of(nodes, nested, stored)) {
                Compiler.nest(program, layouts, Route.SHREDDED);
                Compiler.shred(program, layouts, Route.SHREDDED, Set.of());
              }
              Compiler.nest(program, nested, Route.STANDARD);
            })
        .as(text)
        .doesNotThrowAnyException();
  }

  /** The layout of an input that an earlier program has left shredded. */
  private static InputLayout stored(String name, Type.Bag type) {
    CoreProgram copy = new CoreProgram(List.of(), new Expr.Input(name, type));
    Map<List<String>, Type.Tuple> relations = new HashMap<>();
    Compiler.shred(
            copy,
            Map.of(name, new InputLayout.Nodes(false, RowCounts.UNKNOWN)),
            Route.SHREDDED,
            Set.of())
        .outputs()
        .forEach(
            (path, plan) ->
                relations.put(
                    path,
                    new Type.Tuple(
                        plan.columns().stream()
                            .map(c -> Type.field(c.name(), c.type()))
                            .toList())));
    return new InputLayout.Shredded(Shredding.whole(type), relations);
  }
}
