package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.ScanSource;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * Another reader's scan, as ours does it.
 *
 * @param fileFilters conditions that whole files pass or fail
 * @param columns a term for each of the scan's attributes
 */
public record ForeignScan(ScanSource source, List<Expression> fileFilters, List<ScanTerm> columns) {
  ScanDraft draft(String candidate, List<Attribute> attributes) {
    return new ScanDraft(
        source, candidate, List.of(Occurrence.ROOT), attributes, columns, fileFilters);
  }

  /** The term that reads a column of the files. */
  public static ScanTerm column(String name, DataType type) {
    return FileColumns.field(
        Occurrence.ROOT,
        FieldPath.of(name),
        SparkTypes.stored(type)
            .orElseThrow(() -> new Declined(name + " has the type " + type.catalogString())));
  }
}
