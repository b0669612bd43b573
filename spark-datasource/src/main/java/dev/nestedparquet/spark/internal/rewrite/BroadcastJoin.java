package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.BroadcastTable;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BindReferences;
import org.apache.spark.sql.catalyst.expressions.Explode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.optimizer.BuildRight$;
import org.apache.spark.sql.catalyst.plans.ExistenceJoin;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.LeftAnti$;
import org.apache.spark.sql.catalyst.plans.LeftExistence;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.LeftSemi$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.physical.BroadcastDistribution;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.joins.BroadcastHashJoinExec;
import org.apache.spark.sql.execution.joins.HashedRelation;
import org.apache.spark.sql.execution.joins.LongHashedRelation;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * One of Spark's broadcast hash joins, as a lookup of each streamed row's keys.
 *
 * <p>It is taken when adaptive execution plans the query again, with the small side already
 * broadcast. Then it is known whether a key can find several rows. If not, the join only adds
 * columns and a filter, and stays inside the scan. Otherwise the matches are a list, which is
 * exploded.
 */
final class BroadcastJoin {
  /** Each executor holds a second copy of the table, so a larger one is left to Spark. */
  private static final long MAX_TABLE_BYTES = 256 << 20;

  private final BroadcastHashJoinExec join;
  private final Broadcast<HashedRelation> broadcast;
  private final List<Attribute> built;
  private final List<Expression> keys;
  private final List<Expression> builtKeys;
  private final List<Expression> conditions;
  private final StructType row;

  private BroadcastJoin(BroadcastHashJoinExec join, Broadcast<HashedRelation> broadcast) {
    this.join = join;
    this.broadcast = broadcast;
    boolean buildsRight = join.buildSide().equals(BuildRight$.MODULE$);
    built = Scala.list(join.buildPlan().output());
    keys = Scala.list(buildsRight ? join.leftKeys() : join.rightKeys());
    builtKeys = Scala.list(buildsRight ? join.rightKeys() : join.leftKeys());
    conditions = Scala.list(join.condition().toList());
    row =
        new StructType(
            IntStream.range(0, built.size())
                .mapToObj(
                    i -> DataTypes.createStructField("column" + i, built.get(i).dataType(), true))
                .toArray(StructField[]::new));
  }

  /** Nothing until the small side is broadcast, or if only Spark can do the join. */
  static Optional<BroadcastJoin> of(BroadcastHashJoinExec join) {
    if (!(join.buildPlan() instanceof BroadcastQueryStageExec stage)
        || !stage.isMaterialized()
        || !join.requiredChildDistribution()
            .exists(
                wanted ->
                    wanted instanceof BroadcastDistribution
                        && stage.outputPartitioning().satisfies(wanted))
        || join.isNullAwareAntiJoin()
        // Spark looks for the join itself when it chooses partitions by its keys.
        || join.streamedPlan().containsPattern(TreePattern.DYNAMIC_PRUNING_SUBQUERY())) {
      return Optional.empty();
    }
    return Optional.of(new BroadcastJoin(join, stage.executeBroadcast()))
        .filter(BroadcastJoin::isSupported);
  }

  private boolean isSupported() {
    long bytes = broadcast.value().estimatedSize();
    return bytes > 0
        && bytes <= MAX_TABLE_BYTES
        && SparkTypes.stored(row).isPresent()
        && IntStream.range(0, keys.size()).allMatch(i -> isKey(keys.get(i), builtKeys.get(i)))
        && conditions.stream()
            .allMatch(
                condition ->
                    TermTranslator.supports(condition) && !Catalyst.callsUserFunction(condition))
        && (broadcast.value().keyIsUnique() || supportsRepeatedKeys());
  }

  /**
   * Whether any of a row's matches meets a condition is not known from one of them. And the join of
   * a scalar subquery, which is none of these kinds, must fail at a second match.
   */
  private boolean supportsRepeatedKeys() {
    return isInner() || (conditions.isEmpty() && (isOuter() || testsExistence()));
  }

  private static boolean isKey(Expression streamed, Expression built) {
    return SparkTypes.toScalar(streamed.dataType()).isPresent()
        && streamed.dataType().equals(built.dataType())
        && Stream.of(streamed, built)
            .allMatch(key -> TermTranslator.supports(key) && !Catalyst.callsUserFunction(key))
        && !built.exists(PlanExpression.class::isInstance);
  }

  /** Adds the join to the pipeline of its streamed side; false if it stays Spark's. */
  boolean addTo(BatchPipeline pipeline, RowConsumer consumer) {
    // Spark packs small integers into one key, and then evaluates none that follows a null.
    if (!pipeline.admitsJoin(Stream.concat(keys.stream(), conditions.stream()).toList(), consumer)
        || (broadcast.value() instanceof LongHashedRelation
            && keys.stream().skip(1).anyMatch(pipeline::canFail))) {
      return false;
    }
    if (broadcast.value().keyIsUnique() || testsExistence()) {
      addFirstMatch(pipeline);
    } else {
      addAllMatches(pipeline, consumer);
    }
    pipeline.retain(Scala.list(join.output()));
    return true;
  }

  private void addFirstMatch(BatchPipeline pipeline) {
    Attribute match = lookUp(pipeline, row);
    defineColumns(pipeline, match);
    Expression found = new IsNotNull(match);
    Expression matches =
        conditions.isEmpty()
            ? found
            : new If(
                Catalyst.and(List.of(found, conditions.get(0))), Catalyst.TRUE, Catalyst.FALSE);
    if (isInner() || join.joinType().equals(LeftSemi$.MODULE$)) {
      require(pipeline.filter(List.of(found), RowConsumer.EVERYTHING));
      filterByCondition(pipeline);
    } else if (join.joinType().equals(LeftAnti$.MODULE$)) {
      require(pipeline.filter(List.of(new Not(matches)), RowConsumer.EVERYTHING));
    } else if (join.joinType() instanceof ExistenceJoin existence) {
      pipeline.define(existence.exists(), matches);
    } else if (!conditions.isEmpty()) {
      Attribute kept = Catalyst.attribute("kept", DataTypes.BooleanType, false);
      pipeline.define(kept, matches);
      built.forEach(column -> pipeline.define(column, Catalyst.onlyIf(kept, column)));
    }
  }

  private void addAllMatches(BatchPipeline pipeline, RowConsumer consumer) {
    List<Attribute> streamed = Scala.list(join.streamedPlan().output());
    if (isInner() && pipeline.isScan()) {
      // The scan then reads nothing more of the rows without a match.
      require(
          pipeline.filter(List.of(new IsNotNull(lookUp(pipeline, row))), RowConsumer.EVERYTHING));
      pipeline.retain(streamed);
    }
    Attribute matches = lookUp(pipeline, new ArrayType(row, false));
    Attribute match = Catalyst.attribute("match", row, true);
    JoinKind kind = isInner() ? JoinKind.INNER : JoinKind.OUTER;
    require(
        pipeline.generate(
            new Generation(matches, List.of(), kind, new Explode(matches), List.of(match)),
            streamed,
            consumer));
    defineColumns(pipeline, match);
    filterByCondition(pipeline);
  }

  private Attribute lookUp(BatchPipeline pipeline, DataType type) {
    var input =
        org.apache.spark.sql.catalyst.expressions.package$.MODULE$.AttributeSeq(Scala.seq(built));
    List<Expression> bound =
        builtKeys.stream().map(key -> BindReferences.bindReference(key, input, false)).toList();
    Attribute found = Catalyst.attribute("lookup", type, type instanceof StructType);
    pipeline.lookUp(new BroadcastTable(broadcast, bound, row), keys, found);
    return found;
  }

  private void defineColumns(BatchPipeline pipeline, Attribute match) {
    for (int i = 0; i < built.size(); i++) {
      pipeline.define(built.get(i), Catalyst.field(match, i));
    }
  }

  private void filterByCondition(BatchPipeline pipeline) {
    require(pipeline.filter(conditions, RowConsumer.EVERYTHING));
  }

  private boolean isInner() {
    return join.joinType() instanceof InnerLike;
  }

  private boolean isOuter() {
    return join.joinType().equals(LeftOuter$.MODULE$)
        || join.joinType().equals(RightOuter$.MODULE$);
  }

  private boolean testsExistence() {
    return LeftExistence.unapply(join.joinType()).isDefined();
  }

  private static void require(boolean taken) {
    if (!taken) {
      throw new IllegalStateException("A pipeline that admitted a join declined a step of it");
    }
  }
}
