package dev.nestedparquet.jmh;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.bridge.Result;
import dev.nestedparquet.bridge.Strategy;
import dev.nestedparquet.datasets.Example;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jmh.Engine.Platform;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A program with its files, and the ways to time it. Every timed run lists the files, plans, runs,
 * and consumes the whole result.
 */
record ProgramForms(String text, Map<String, Input> inputs) {
  static final Engine BY_HAND = new Engine("by-hand", "Spark by hand", Platform.STOCK_SPARK);
  static final Engine STANDARD = new Engine("standard", "Standard", Platform.OUR_SPARK);
  static final Engine SHREDDED = new Engine("shredded", "Shredded", Platform.OUR_SPARK);
  static final Engine LEFT_SHREDDED =
      new Engine("left-shredded", "Left shredded", Platform.OUR_SPARK, "4g");

  static ProgramForms of(Example example, Data data) {
    Map<String, Input> inputs = new TreeMap<>();
    example
        .inputs()
        .forEach((name, in) -> inputs.put(name, data.input(in.generator(), in.table())));
    return new ProgramForms(example.text(), inputs);
  }

  ProgramForms reading(String name, Input input) {
    Map<String, Input> changed = new TreeMap<>(inputs);
    changed.put(name, input);
    return new ProgramForms(text, changed);
  }

  /** A case with both strategies. */
  Case named(String name) {
    return Case.named(name)
        .with(STANDARD, nested(Strategy.STANDARD))
        .with(SHREDDED, nested(Strategy.SHREDDED));
  }

  Form nested(Strategy strategy) {
    return form(strategy, result -> Digest.of(result.toDF()));
  }

  Form leftShredded() {
    return form(Strategy.SHREDDED, Digest::ofShredded);
  }

  /** Code on Spark alone that reads the same files. What it caches is freed after each run. */
  Form byHand(Function<SparkSession, Dataset<Row>> query) {
    return new Form(
        List.copyOf(inputs.values()),
        session ->
            () -> {
              SparkSession spark = session.spark();
              try {
                return Digest.of(query.apply(spark));
              } finally {
                spark.catalog().clearCache();
              }
            });
  }

  String path(String input) {
    return Objects.requireNonNull(inputs.get(input), input).file().toString();
  }

  Nrc on(SparkSession spark) {
    Nrc nrc = Nrc.on(spark);
    for (String name : inputs.keySet()) {
      nrc = nrc.input(name, path(name));
    }
    return nrc;
  }

  private Form form(Strategy strategy, Function<Result, Answer> consume) {
    return new Form(
        List.copyOf(inputs.values()),
        session ->
            () -> {
              try (Result result = on(session.spark()).strategy(strategy).run(text)) {
                return consume.apply(result);
              }
            });
  }
}
