package dev.nestedparquet.spark.internal.table;

import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Presentation;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructType;
import scala.collection.immutable.Seq;

/**
 * Collects the columns that a query uses, and leaves out the folders that its filters rule out.
 * Filters and aggregates stay in the plan, for {@link PlanScans} to take over.
 */
final class NestedScanBuilder
    implements org.apache.spark.sql.internal.connector.SupportsPushDownCatalystFilters,
        SupportsPushDownRequiredColumns {
  private FileSet files;
  private final Relation relation;
  private StructType schema;

  NestedScanBuilder(FileSet files, Relation relation) {
    this.files = files;
    this.relation = relation;
    this.schema = files.presentation().schema(relation.fields());
  }

  /** Spark calls this under Scala 2.13, and the next under 2.12. */
  @SuppressWarnings("MissingOverride")
  public Seq<Expression> pushFilters(Seq<Expression> conjuncts) {
    return pushFilters((scala.collection.Seq<Expression>) conjuncts);
  }

  public Seq<Expression> pushFilters(scala.collection.Seq<Expression> conjuncts) {
    if (files.pushes(ReadOptions.Pushdown.FILTERS)) {
      Scala.list(conjuncts).forEach(conjunct -> files = files.where(conjunct, relation));
    }
    return conjuncts.toList();
  }

  @Override
  public org.apache.spark.sql.connector.expressions.filter.Predicate[] pushedFilters() {
    return new org.apache.spark.sql.connector.expressions.filter.Predicate[0];
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  @Override
  public Scan build() {
    return new NestedScan(
        files,
        new Relation(relation.occurrences(), Presentation.prune(relation.fields(), schema)),
        schema);
  }
}
