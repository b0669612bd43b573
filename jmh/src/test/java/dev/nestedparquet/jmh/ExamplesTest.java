package dev.nestedparquet.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.bridge.Result;
import dev.nestedparquet.bridge.Strategy;
import dev.nestedparquet.datasets.Example;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jmh.Engine.Platform;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.testing.JsonRows;
import dev.nestedparquet.nrc.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every benchmark program against the interpreter, which reads through Spark's reader. */
class ExamplesTest {
  private static final Session SESSION = new Session(Platform.OUR_SPARK, 2);
  private static final Map<Input, Table> TABLES = new HashMap<>();

  @TempDir static Path folder;

  @AfterAll
  static void stop() throws Exception {
    SESSION.close();
  }

  static Stream<Named<Example>> examples() {
    return Example.all().stream().map(example -> named(example.name(), example));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void agreesWithTheInterpreter(Example example) throws IOException {
    ProgramForms program = ProgramForms.of(example, new Data(folder, 0.0001));
    Map<String, Table> inputs = new HashMap<>();
    for (Map.Entry<String, Input> input : program.inputs().entrySet()) {
      input.getValue().generateIfMissing(SESSION);
      inputs.put(input.getKey(), TABLES.computeIfAbsent(input.getValue(), ExamplesTest::read));
    }
    Table expected = Table.interpret(example.text(), inputs);
    assertThat(expected.rows()).isNotEmpty();

    for (Strategy strategy : Strategy.values()) {
      try (Result result = program.on(SESSION.spark()).strategy(strategy).run(example.text())) {
        List<Object> rows = table(expected.type(), result.toDF()).rows();
        assertThat(expected.matches(rows))
            .withFailMessage(() -> "%s gave %s, not %s".formatted(strategy, rows, expected.rows()))
            .isTrue();
        if (strategy == Strategy.SHREDDED && example.name().matches(".*to-nested-4-narrow")) {
          assertThat(Digest.ofShredded(result).matches(Digest.of(result.toDF()))).isTrue();
        }
      }
    }
  }

  /** By its aliquot alone, each mutation would meet the copy numbers of all genes. */
  @ParameterizedTest
  @ValueSource(strings = {"clinical/2-join", "clinical/3-aggregate"})
  void copyNumbersAreJoinedOnTheirWholeKey(String name) throws IOException {
    ProgramForms program = ProgramForms.of(Example.named(name), new Data(folder, 0.0001));
    for (Input input : program.inputs().values()) {
      input.generateIfMissing(SESSION);
    }

    try (Result result = program.on(SESSION.spark()).run(program.text())) {
      assertThat(result.explain().lines().filter(line -> line.matches(" *Join .*aliquot\\S* ==.*")))
          .isNotEmpty()
          .allMatch(line -> line.contains("gene"));
    }
  }

  @Test
  void everyProgramFileIsListed() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../datasets/programs"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".nrc")))
          .hasSameSizeAs(Example.all());
    }
  }

  private static Table read(Input input) {
    Dataset<Row> rows = SESSION.spark().read().parquet(input.file().toString());
    return table((Type.Bag) Nrc.on(SESSION.spark()).input("Rows", rows).check("Rows"), rows);
  }

  private static Table table(Type.Bag type, Dataset<Row> rows) {
    return JsonRows.read(type, rows.toJSON().collectAsList());
  }
}
