package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.NestedTable;
import dev.nestedparquet.spark.internal.scan.NestedScan;
import dev.nestedparquet.spark.internal.scan.NestedScanBuilder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.catalog.Column;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.internal.connector.SupportsPushDownCatalystFilters;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.collection.immutable.Seq;

/**
 * A table that takes part in dynamic partition pruning as the one that it replaces did: on either
 * side of the join.
 *
 * @param partitionColumns the name in the files' table of each field that is a partition column
 * @param showsFilters whether filters stay in the plan even when they are pushed. Spark prunes a
 *     table only by a side of the join in which it sees a filter.
 */
record PrunableTable(NestedTable table, Map<String, String> partitionColumns, boolean showsFilters)
    implements SupportsRead {

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public Column[] columns() {
    return table.columns();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return table.capabilities();
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new Builder();
  }

  private final class Builder
      implements SupportsPushDownCatalystFilters,
          SupportsPushDownRequiredColumns,
          SupportsPushDownAggregates,
          SupportsPushDownLimit {
    private final NestedScanBuilder scan = new NestedScanBuilder(table.files(), table.relation());

    @Override
    public Seq<Expression> pushFilters(Seq<Expression> conjuncts) {
      Seq<Expression> declined = scan.pushFilters(conjuncts);
      return showsFilters ? conjuncts : declined;
    }

    @Override
    public Predicate[] pushedFilters() {
      return scan.pushedFilters();
    }

    @Override
    public void pruneColumns(StructType required) {
      scan.pruneColumns(required);
    }

    @Override
    public boolean supportCompletePushDown(Aggregation aggregation) {
      return scan.supportCompletePushDown(aggregation);
    }

    /** Not by a partition column, which Spark would then no longer know for one. */
    @Override
    public boolean pushAggregation(Aggregation aggregation) {
      boolean byPartition =
          Arrays.stream(aggregation.groupByExpressions())
              .flatMap(key -> Arrays.stream(key.references()))
              .map(NamedReference::fieldNames)
              .anyMatch(names -> partitionColumns.containsKey(names[0]));
      return !byPartition && scan.pushAggregation(aggregation);
    }

    @Override
    public boolean pushLimit(int rows) {
      return scan.pushLimit(rows);
    }

    @Override
    public Scan build() {
      NestedScan built = (NestedScan) scan.build();
      return built.plan().aggregation() == null ? new PrunableScan(built, partitionColumns) : built;
    }
  }
}
