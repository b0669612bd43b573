package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.scan.NestedScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InSet;
import org.apache.spark.sql.catalyst.util.QuotingUtils;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.connector.read.SupportsRuntimeV2Filtering;
import org.apache.spark.sql.internal.connector.SupportsMetadata;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A scan that leaves out the partitions whose values a join turns out not to have. */
final class PrunableScan
    implements SupportsRuntimeV2Filtering, SupportsReportStatistics, SupportsMetadata {
  private final NestedScan whole;
  private final Map<String, String> partitionColumns;
  private volatile NestedScan pruned;

  PrunableScan(NestedScan whole, Map<String, String> partitionColumns) {
    this.whole = whole;
    this.partitionColumns = partitionColumns;
    this.pruned = whole;
  }

  @Override
  public NamedReference[] filterAttributes() {
    return Arrays.stream(readSchema().fieldNames())
        .filter(partitionColumns::containsKey)
        .map(name -> Expressions.column(QuotingUtils.quoteIdentifier(name)))
        .toArray(NamedReference[]::new);
  }

  @Override
  public void filter(Predicate[] predicates) {
    FileSet files = whole.files();
    for (Predicate predicate : predicates) {
      files = membership(predicate).map(files::where).orElse(files);
    }
    pruned = new NestedScan(files, whole.relation(), whole.plan(), whole.readSchema());
  }

  /** Spark sends {@code column IN (values)}. The join tests every row, so others may be ignored. */
  private Optional<Expression> membership(Predicate predicate) {
    var operands = predicate.children();
    if (!predicate.name().equals("IN") || !(operands[0] instanceof NamedReference reference)) {
      return Optional.empty();
    }
    List<Object> values = new ArrayList<>();
    for (int i = 1; i < operands.length; i++) {
      if (!(operands[i] instanceof org.apache.spark.sql.connector.expressions.Literal<?> value)) {
        return Optional.empty();
      }
      values.add(value.value());
    }
    String field = reference.fieldNames()[0];
    return Optional.ofNullable(partitionColumns.get(field))
        .map(name -> Catalyst.attribute(name, readSchema().apply(field).dataType(), true))
        .map(column -> new InSet(column, Scala.seq(values).toSet()));
  }

  @Override
  public Batch toBatch() {
    return pruned;
  }

  @Override
  public StructType readSchema() {
    return whole.readSchema();
  }

  @Override
  public Statistics estimateStatistics() {
    return whole.estimateStatistics();
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return whole.columnarSupportMode();
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return whole.supportedCustomMetrics();
  }

  @Override
  public String description() {
    return whole.description();
  }

  @Override
  public scala.collection.immutable.Map<String, String> getMetaData() {
    return whole.getMetaData();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PrunableScan scan && whole.equals(scan.whole);
  }

  @Override
  public int hashCode() {
    return whole.hashCode();
  }
}
