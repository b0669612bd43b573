package dev.nestedparquet.spark.differential;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A random chain of operations on the view {@code t}, and the settings that it runs under. */
record RandomQuery(long seed, Kind kind, Map<String, String> settings, Step steps, boolean sums) {
  private static final int ATTEMPTS = 20;

  enum Kind {
    /** Its rows are compared as a bag. */
    ANY,
    /** It has no limit, so that it does not matter how the table is read. */
    UNORDERED,
    /** It sees the order of the rows, which is compared too. */
    OBSERVER
  }

  /** Takes a session in which to check the types, and a value for every expression that fails. */
  static RandomQuery draw(SparkSession spark, long seed, Kind kind, Optional<String> standIn) {
    Draws draws = new Draws(seed);
    Map<String, String> settings = settings(draws);
    settings.forEach(spark.conf()::set);
    Hazards hazards = new Hazards(draws, standIn);
    RandomScalars scalars = new RandomScalars(draws, hazards);
    Chain chain = new Chain(spark.table("t"));
    RandomSteps steps = new RandomSteps(draws, hazards, scalars, chain.frame.schema());
    RandomEndings endings = new RandomEndings(draws, scalars);
    for (int left = draws.below(5); left > 0; left--) {
      chain.add(scope -> steps.next(scope, kind != Kind.UNORDERED && chain.steps.keepsOrder()));
    }
    boolean sums = kind != Kind.OBSERVER && draws.oneIn(3);
    if (kind == Kind.OBSERVER) {
      chain.add(scope -> endings.observer(scope, chain.steps.keepsOrder()));
    } else {
      chain.add(sums ? endings::aggregate : steps::select);
    }
    spark.catalog().clearCache();
    return new RandomQuery(seed, kind, settings, chain.steps, sums);
  }

  private static Map<String, String> settings(Draws draws) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("spark.sql.ansi.enabled", draws.pick("true", "true", "false"));
    settings.put("spark.sql.adaptive.enabled", draws.pick("true", "true", "false"));
    settings.put("spark.sql.mapKeyDedupPolicy", draws.pick("LAST_WIN", "LAST_WIN", "EXCEPTION"));
    settings.put(
        "spark.sql.legacy.followThreeValuedLogicInArrayExists",
        draws.pick("true", "true", "false"));
    settings.put("spark.sql.parquet.columnarReaderBatchSize", draws.pick("1", "3", "16", "4096"));
    return settings;
  }

  /** The same query, with a value wherever one of its hazards would fail. */
  RandomQuery defused(SparkSession spark, String standIn) {
    return draw(spark, seed, kind, Optional.of(standIn));
  }

  Dataset<Row> on(SparkSession spark) {
    settings.forEach(spark.conf()::set);
    return steps.operation().apply(spark.table("t"));
  }

  @Override
  public String toString() {
    return settings + "\n" + steps.text();
  }

  private static final class Chain {
    private Dataset<Row> frame;
    private Step steps = new Step("table(\"t\")", true, UnaryOperator.identity());

    Chain(Dataset<Row> table) {
      frame = table;
    }

    /** The types of terms are rough, so a step that Spark refuses is drawn again. */
    void add(Function<Scope, Step> draw) {
      for (int attempt = 1; ; attempt++) {
        Step step = draw.apply(Scope.of(frame.schema()));
        try {
          frame = step.operation().apply(frame);
          steps = steps.then(step);
          return;
        } catch (Exception refusal) {
          if (!(refusal instanceof AnalysisException) || attempt == ATTEMPTS) {
            throw refusal;
          }
        }
      }
    }
  }
}
