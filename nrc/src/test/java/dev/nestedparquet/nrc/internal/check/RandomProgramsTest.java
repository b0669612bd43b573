package dev.nestedparquet.nrc.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.CoreValidator;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.RandomData;
import dev.nestedparquet.nrc.testing.RandomPrograms;
import dev.nestedparquet.nrc.testing.RandomPrograms.Forms;
import dev.nestedparquet.nrc.testing.RandomPrograms.Sample;
import dev.nestedparquet.nrc.testing.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RandomProgramsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 400);

  @ParameterizedTest
  @EnumSource
  void checkedProgramsKeepThePromisesOfTheCore(Forms forms) {
    int withRows = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Map<String, Table> inputs = RandomData.inputs(seed);
      Sample sample = RandomPrograms.sample(seed, forms, inputs);
      CoreProgram program = Checker.check(ProgramText.of(sample.program()), Table.catalog(inputs));
      assertThatCode(() -> CoreValidator.validate(program))
          .as("%s%n%s", sample.program(), program)
          .doesNotThrowAnyException();

      // The answer must be the only right one, and must not come from folding aggregates.
      CoreProgram unfolded =
          Checker.translate(ProgramText.of(sample.program()), Table.catalog(inputs));
      assertThat(sample.expected().matches(Table.interpret(unfolded, reversed(inputs)).rows()))
          .as(sample.program())
          .isTrue();
      withRows += sample.expected().rows().isEmpty() ? 0 : 1;
    }
    assertThat(withRows).isGreaterThan(SEEDS * 9 / 10);
  }

  @Test
  void everyFormIsGenerated() {
    assertThat(programs(Forms.CORE))
        .contains(" at ", "let ", " ++ ", "dedup(", "get(", "first(", "groupBy[", "sumBy[", "avg(")
        .contains("round(", "decimal", "timestamp", "truncate(", "split(", "join(", "tryInt(")
        .contains("substring(", "extract(", "lookup(", "][", "spark.")
        .doesNotContain("select", "repeat");
    assertThat(programs(Forms.QUERIES))
        .contains("distinct", "having", "order by", "limit", "some ", "all ", " member ")
        .contains(" intersect ", " minus ", "def ", "range(", "small(", "let (_, ")
        .containsPattern("group by v\\d+ := [\\w.]+ from")
        .containsPattern(" asc limit [a-z]")
        .doesNotContain("repeat");
    assertThat(programs(Forms.LOOPS)).contains("while", "limit", "step ((repeat");
  }

  @Test
  void aDamagedProgramIsAcceptedOrRefusedWithItsPlace() {
    Map<String, Table> inputs = RandomData.inputs(0);
    Random random = new Random(0);
    int refused = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      String text =
          RandomPrograms.sample(seed, seed % 5 == 0 ? Forms.LOOPS : Forms.QUERIES, inputs)
              .program();
      List<String> original = List.of(text.split("(?<=[ (){},.])|(?=[ (){},.])"));
      for (int attempt = 0; attempt < 10; attempt++) {
        List<String> words = new ArrayList<>(original);
        words.set(random.nextInt(words.size()), words.get(random.nextInt(words.size())));
        String damaged = String.join("", words);
        try {
          CoreValidator.validate(Checker.check(ProgramText.of(damaged), Table.catalog(inputs)));
        } catch (ProgramException e) {
          assertThat(e).hasMessageMatching("(?s)<program>:\\d+:\\d+: (?!expected ,).*\\^.*");
          refused++;
        }
      }
    }
    assertThat(refused).isBetween(SEEDS * 5, SEEDS * 10 - 1);
  }

  private static String programs(Forms forms) {
    StringBuilder all = new StringBuilder();
    for (int seed = 0; seed < 300; seed++) {
      all.append(RandomPrograms.sample(seed, forms, RandomData.inputs(seed)).program());
    }
    return all.toString();
  }

  private static Map<String, Table> reversed(Map<String, Table> inputs) {
    Map<String, Table> reversed = new HashMap<>();
    inputs.forEach(
        (name, table) -> {
          List<Object> rows = new ArrayList<>(table.rows());
          Collections.reverse(rows);
          reversed.put(name, new Table(table.type(), rows));
        });
    return reversed;
  }
}
