package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Settings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.QueryExecution;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What became of each candidate for a rewrite. */
public final class Decisions {
  private static final Logger LOG = LoggerFactory.getLogger(Decisions.class);
  private static final ThreadLocal<@Nullable Set<String>> LISTENER = new ThreadLocal<>();

  private Decisions() {}

  /** Plans a query anew, and gives a sentence for each candidate in it. Nothing is run. */
  public static List<String> of(QueryExecution query) {
    Set<String> decisions = new LinkedHashSet<>();
    LISTENER.set(decisions);
    try {
      query
          .sparkSession()
          .sessionState()
          .executePlan(query.analyzed(), CommandExecutionMode.SKIP())
          .executedPlan();
    } finally {
      LISTENER.remove();
    }
    return List.copyOf(decisions);
  }

  /**
   * The result of one of our rules; or, if that throws, what Spark had without it. A vendor's build
   * of Spark may lack anything that we call, and the query is to run all the same.
   */
  public static <T> T orElse(Supplier<T> rule, T sparks) {
    try {
      return rule.get();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
      boolean usersMistake =
          failure instanceof NestedParquetException ours
              && ours.code() == NestedParquetException.Code.INVALID_REQUEST;
      if (usersMistake || Settings.current().failsOnPlanningErrors()) {
        throw failure;
      }
      LOG.warn(
          "nested-parquet could not plan this query, so it runs on Spark's own plan.", failure);
      add("Left the query alone because planning it failed: " + failure + ".");
      return sparks;
    }
  }

  public static void rewrote(String candidate, List<Occurrence> occurrences) {
    String nodes =
        occurrences.stream()
            .flatMap(joined -> joined.lineage().stream())
            .distinct()
            .map(node -> node + (node.join() == JoinKind.OUTER ? " (outer)" : ""))
            .collect(Collectors.joining(", "));
    add("Rewrote " + candidate + " as one scan of " + nodes + ".");
  }

  public static void declined(String candidate, Declined why) {
    add("Left " + candidate + " alone because " + why.reason() + ".");
  }

  private static void add(String decision) {
    LOG.info("{}", decision);
    Set<String> listener = LISTENER.get();
    if (listener != null) {
      listener.add(decision);
    }
  }
}
