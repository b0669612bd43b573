package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.function.EvaluationException;

import dev.nestedparquet.scan.internal.page.ScanMetrics;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.errors.QueryExecutionErrors;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VariantType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Hands the scan's batches to Spark without copying them. */
final class ColumnarReader implements PartitionReader<ColumnarBatch> {
  private final BatchReader batches;
  private final ScanMetrics metrics;

  /** A view for each column of the reader, in its order. */
  private final List<VectorView> views = new ArrayList<>();

  private final ColumnarBatch batch;

  ColumnarReader(BatchReader batches, StructType schema, ScanMetrics metrics) {
    this.batches = batches;
    this.metrics = metrics;
    this.batch = new ColumnarBatch(addViews(schema).toArray(ColumnVector[]::new));
  }

  @Override
  public boolean next() {
    int rows;
    try {
      rows = batches.next();
    } catch (EvaluationException e) {
      throw sparkError(e);
    }
    for (int i = 0; rows > 0 && i < views.size(); i++) {
      views.get(i).show(batches.column(i), rows);
    }
    batch.setNumRows(rows);
    return rows > 0;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return SparkMetrics.values(metrics);
  }

  @Override
  public void close() {
    batches.close();
  }

  private List<VectorView> addViews(StructType struct) {
    List<VectorView> added = new ArrayList<>();
    for (StructField field : struct.fields()) {
      VectorView view = new VectorView(field.dataType());
      views.add(view);
      added.add(view);
      if (field.dataType() instanceof StructType inner) {
        view.adopt(addViews(inner));
      } else if (field.dataType() instanceof VariantType) {
        view.adopt(
            addViews(
                new StructType()
                    .add("value", DataTypes.BinaryType)
                    .add("metadata", DataTypes.BinaryType)));
      }
    }
    return added;
  }

  /** The error that Spark would have raised itself. */
  private static RuntimeException sparkError(EvaluationException error) {
    return switch (error.reason()) {
      case OVERFLOW -> QueryExecutionErrors.arithmeticOverflowError(error.getMessage(), "", null);
      case DIVISION_BY_ZERO -> QueryExecutionErrors.divideByZeroError(null);
      case REMAINDER_BY_ZERO -> QueryExecutionErrors.remainderByZeroError(null);
    };
  }
}
