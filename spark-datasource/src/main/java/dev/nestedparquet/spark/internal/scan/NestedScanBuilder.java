package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Presentation;
import dev.nestedparquet.spark.internal.ReadOptions.Pushdown;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.util.V2ExpressionBuilder;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.internal.connector.SupportsPushDownCatalystFilters;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.OptionConverters;

/** Collects what Spark pushes down. None of it changes which nodes are joined. */
public final class NestedScanBuilder
    implements SupportsPushDownCatalystFilters,
        SupportsPushDownRequiredColumns,
        SupportsPushDownAggregates,
        SupportsPushDownLimit {
  private static final Logger LOG = LoggerFactory.getLogger(NestedScanBuilder.class);

  private FileSet files;
  private final Relation relation;
  private final ExpressionTranslator expressions;
  private final AggregateTranslator aggregates;
  private final List<ScanTerm> filters = new ArrayList<>();
  private final List<Predicate> pushedPredicates = new ArrayList<>();
  private StructType schema;
  private @Nullable ScanPlan aggregated;
  private long limit = ScanPlan.NO_LIMIT;

  public NestedScanBuilder(FileSet files, Relation relation) {
    this.files = files;
    this.relation = relation;
    this.expressions = new ExpressionTranslator(files.presentation().computable(relation));
    this.aggregates = new AggregateTranslator(relation, expressions);
    this.schema = files.presentation().schema(relation.fields());
  }

  /** Takes Catalyst's own conjuncts, since only they show the filters that have no V2 form. */
  @Override
  public Seq<org.apache.spark.sql.catalyst.expressions.Expression> pushFilters(
      Seq<org.apache.spark.sql.catalyst.expressions.Expression> conjuncts) {
    if (!files.pushes(Pushdown.FILTERS)) {
      return conjuncts;
    }
    List<org.apache.spark.sql.catalyst.expressions.Expression> declined = new ArrayList<>();
    for (var conjunct : Scala.list(conjuncts)) {
      Optional<Predicate> predicate = toPredicate(conjunct);
      Optional<ScanTerm> filter = predicate.flatMap(expressions::translate);
      if (filter.isEmpty()) {
        LOG.debug("Spark keeps the filter {}: the scan does not compute it", conjunct);
        declined.add(conjunct);
      } else if (filter.get().canFail() && !declined.isEmpty()) {
        LOG.debug(
            "Spark keeps the filter {}: it can fail, and an earlier one may guard it", conjunct);
        declined.add(conjunct);
      } else {
        filters.add(filter.get());
        pushedPredicates.add(predicate.get());
      }
    }
    declined.forEach(conjunct -> files = files.where(conjunct, relation));
    return Scala.seq(declined);
  }

  private static Optional<Predicate> toPredicate(
      org.apache.spark.sql.catalyst.expressions.Expression conjunct) {
    try {
      return OptionConverters.toJava(new V2ExpressionBuilder(conjunct, true).buildPredicate());
    } catch (AssertionError notAPredicate) {
      // Spark asserts that each operand of AND, OR and NOT is a predicate; a cast or a null is
      // none.
      return Optional.empty();
    }
  }

  @Override
  public Predicate[] pushedFilters() {
    return pushedPredicates.toArray(Predicate[]::new);
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  /** Never; but only this call shows the averages, which Spark then turns into sums and counts. */
  @Override
  public boolean supportCompletePushDown(Aggregation aggregation) {
    aggregates.noteAverages(aggregation);
    return false;
  }

  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    if (files.pushes(Pushdown.AGGREGATES)) {
      aggregated = aggregates.translate(aggregation, filters).orElse(null);
    }
    return aggregated != null;
  }

  @Override
  public boolean pushLimit(int rows) {
    boolean pushes = files.pushes(Pushdown.LIMIT) && aggregated == null;
    limit = pushes ? rows : limit;
    return pushes;
  }

  @Override
  public Scan build() {
    if (aggregated != null) {
      List<OutputField> fields = new ArrayList<>();
      for (ScalarType type : Objects.requireNonNull(aggregated.aggregation()).resultTypes()) {
        fields.add(OutputField.ofType("partial" + fields.size(), type));
      }
      return new NestedScan(
          files, new Relation(relation.occurrences(), fields), aggregated, SparkTypes.of(fields));
    }
    Relation pruned =
        new Relation(relation.occurrences(), Presentation.prune(relation.fields(), schema));
    ScanPlan plan =
        new ScanPlan(
            relation.occurrences(), filters, OutputField.expressions(pruned.fields()), null, limit);
    return new NestedScan(files, pruned, plan, schema);
  }
}
