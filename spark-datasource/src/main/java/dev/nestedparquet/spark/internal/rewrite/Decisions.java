package dev.nestedparquet.spark.internal.rewrite;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.sql.catalyst.QueryPlanningTracker;
import org.apache.spark.sql.execution.QueryExecution;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Option;

/** What the rules did with each candidate: in the log, and kept for as long as the query lives. */
public final class Decisions {
  private static final Logger LOG = LoggerFactory.getLogger(Decisions.class);

  /** A rule is not told its query; the tracker is all that Spark shows of it. */
  private static final Map<QueryPlanningTracker, List<String>> BY_QUERY = new WeakHashMap<>();

  private Decisions() {}

  /** Optimizes the query, and gives a sentence for each candidate in it. */
  public static List<String> of(QueryExecution query) {
    query.assertOptimized();
    synchronized (BY_QUERY) {
      return List.copyOf(BY_QUERY.getOrDefault(query.tracker(), List.of()));
    }
  }

  static void rewrote(String candidate, Relation relation) {
    String nodes =
        relation.occurrences().stream()
            .flatMap(joined -> joined.lineage().stream())
            .distinct()
            .map(node -> node + (node.join() == JoinKind.OUTER ? " (outer)" : ""))
            .collect(joining(", "));
    add("Rewrote " + candidate + " as one scan of " + nodes + ".");
  }

  static void declined(String candidate, Declined why) {
    add("Left " + candidate + " alone because " + why.reason() + ".");
  }

  private static void add(String decision) {
    LOG.info("{}", decision);
    Option<QueryPlanningTracker> tracker = QueryPlanningTracker.get();
    if (tracker.isDefined()) {
      synchronized (BY_QUERY) {
        BY_QUERY.computeIfAbsent(tracker.get(), query -> new ArrayList<>()).add(decision);
      }
    }
  }
}
