package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.plans.logical.WindowGroupLimit;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Derives which attributes of a plan rise. An attribute rises if partition i of the plan holds only
 * rows of split i, and the attribute is a key that is never null and never falls in a partition. A
 * plan with such an attribute is local.
 */
public final class Localities {
  /** A join of two local plans, whose first keys rise, and are those of a node at this level. */
  record RunJoin(
      List<Expression> leftKeys, List<Expression> rightKeys, Option<Expression> rest, int level) {}

  private final Map<ExprId, NodeKey> leaves = new ConcurrentHashMap<>();

  /** Declares that an attribute of a scan, or of kept rows, rises. */
  public void add(Attribute attribute, NodeKey key) {
    leaves.put(attribute.exprId(), key);
  }

  public void addAll(Localities others) {
    leaves.putAll(others.leaves);
  }

  /** The rising attributes of an optimized plan. */
  public Map<ExprId, NodeKey> of(LogicalPlan plan) {
    if (plan instanceof DataSourceV2ScanRelation || plan instanceof LogicalRDD) {
      Map<ExprId, NodeKey> keys = through(list(plan.output()), leaves);
      // Only a scan that reads the split's number has the splits of all others.
      boolean aligned =
          plan instanceof LogicalRDD || keys.values().stream().anyMatch(NodeKey::isSplit);
      return aligned ? keys : Map.of();
    } else if (plan instanceof Project project) {
      return through(list(project.projectList()), of(project.child()));
    } else if (plan instanceof Filter || plan instanceof Generate) {
      return through(list(plan.output()), of(plan.children().head()));
    } else if (plan instanceof Aggregate aggregate) {
      Map<ExprId, NodeKey> input = of(aggregate.child());
      return LocalAggregateExec.supports(aggregate)
              && run(list(aggregate.groupingExpressions()), input) >= 0
          ? through(list(aggregate.aggregateExpressions()), input)
          : Map.of();
    } else if (plan instanceof Window window) {
      return LocalRankExec.supports(window)
          ? within(list(window.partitionSpec()), window.child())
          : Map.of();
    } else if (plan instanceof WindowGroupLimit limit) {
      return run(list(limit.partitionSpec()), of(limit.child())) >= 0
          ? of(limit.child())
          : Map.of();
    } else if (plan instanceof Union union) {
      return ofUnion(union);
    }
    return plan instanceof Join join ? ofJoin(join) : Map.of();
  }

  /** The index of the deepest rising key among the expressions, or -1. */
  static int run(List<? extends Expression> expressions, Map<ExprId, NodeKey> rising) {
    int best = -1;
    int level = -1;
    for (int i = 0; i < expressions.size(); i++) {
      NodeKey key = keyOf(expressions.get(i), rising);
      if (key != null && key.level() > level) {
        best = i;
        level = key.level();
      }
    }
    return best;
  }

  /** What still rises once the rows of each run of a partitioning have been reordered. */
  private Map<ExprId, NodeKey> within(List<Expression> partition, LogicalPlan input) {
    Map<ExprId, NodeKey> rising = new HashMap<>(of(input));
    int run = run(partition, rising);
    if (run < 0) {
      return Map.of();
    }
    int level = Objects.requireNonNull(keyOf(partition.get(run), rising)).level();
    rising.values().removeIf(key -> key.level() > level);
    return rising;
  }

  private Map<ExprId, NodeKey> ofUnion(Union union) {
    List<LogicalPlan> inputs = list(union.children());
    List<Map<ExprId, NodeKey>> rising = inputs.stream().map(this::of).toList();
    Map<ExprId, NodeKey> common = new HashMap<>();
    List<Attribute> output = list(union.output());
    for (int column = 0; column < output.size(); column++) {
      Set<@Nullable NodeKey> keys = new HashSet<>();
      for (int i = 0; i < inputs.size(); i++) {
        keys.add(keyOf(inputs.get(i).output().apply(column), rising.get(i)));
      }
      NodeKey key = keys.iterator().next();
      if (keys.size() == 1 && key != null) {
        common.put(output.get(column).exprId(), key);
      }
    }
    return run(output, common) >= 0 ? common : Map.of();
  }

  private Map<ExprId, NodeKey> ofJoin(Join join) {
    Map<ExprId, NodeKey> left = of(join.left());
    Map<ExprId, NodeKey> right = of(join.right());
    boolean leftBuilt = isBroadcast(join.hint().leftHint());
    boolean rightBuilt = isBroadcast(join.hint().rightHint());
    Optional<RunJoin> byRuns = runJoin(join, left, right);
    if (byRuns.isPresent() && isInner(join)) {
      // The right side's key equals the left's, and so it rises too, with its ancestors.
      Map<ExprId, NodeKey> both = new HashMap<>(right);
      both.values().removeIf(key -> key.level() > byRuns.get().level());
      both.putAll(left);
      return both;
    } else if (byRuns.isPresent()
        || (isInnerOrLeft(join) && rightBuilt && join.hint().leftHint().isEmpty())) {
      return left;
    }
    return isInner(join) && leftBuilt && join.hint().rightHint().isEmpty() ? right : Map.of();
  }

  /** How to join run by run, if both sides are local and the condition equates a rising key. */
  static Optional<RunJoin> runJoin(
      Join join, Map<ExprId, NodeKey> left, Map<ExprId, NodeKey> right) {
    if (!isInnerOrLeft(join) || left.isEmpty() || right.isEmpty()) {
      return Optional.empty();
    }
    var parts = ExtractEquiJoinKeys.unapply(join);
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    List<Expression> leftKeys = list(parts.get()._2());
    List<Expression> rightKeys = list(parts.get()._3());
    int run = -1;
    int level = -1;
    List<Integer> implied = new ArrayList<>();
    for (int i = 0; i < leftKeys.size(); i++) {
      NodeKey key = keyOf(leftKeys.get(i), left);
      if (key != null && key.equals(keyOf(rightKeys.get(i), right))) {
        implied.add(i);
        run = key.level() > level ? i : run;
        level = Math.max(level, key.level());
      }
    }
    if (run < 0) {
      return Optional.empty();
    }
    // Equal keys have equal ancestors and splits, so only the deepest is compared.
    List<Integer> kept = new ArrayList<>(List.of(run));
    IntStream.range(0, leftKeys.size()).filter(i -> !implied.contains(i)).forEach(kept::add);
    return Optional.of(
        new RunJoin(
            kept.stream().map(leftKeys::get).toList(),
            kept.stream().map(rightKeys::get).toList(),
            parts.get()._4(),
            level));
  }

  static boolean isInner(Join join) {
    return join.joinType().equals(Inner$.MODULE$);
  }

  static boolean isInnerOrLeft(Join join) {
    return isInner(join) || join.joinType().equals(LeftOuter$.MODULE$);
  }

  static boolean isBroadcast(Option<HintInfo> hint) {
    return hint.isDefined() && hint.get().strategy().contains(BROADCAST$.MODULE$);
  }

  private static Map<ExprId, NodeKey> through(
      List<? extends NamedExpression> output, Map<ExprId, NodeKey> input) {
    Map<ExprId, NodeKey> rising = new HashMap<>();
    for (NamedExpression named : output) {
      NodeKey key = keyOf(named instanceof Alias alias ? alias.child() : (Expression) named, input);
      if (key != null) {
        rising.put(named.exprId(), key);
      }
    }
    return rising;
  }

  static @Nullable NodeKey keyOf(Expression value, Map<ExprId, NodeKey> rising) {
    if (value instanceof Cast cast && cast.dataType().equals(DataTypes.LongType)) {
      return keyOf(cast.child(), rising);
    }
    return value instanceof Attribute attribute ? rising.get(attribute.exprId()) : null;
  }
}
