package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.sql.errors.QueryExecutionErrors;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * The batches of one of our readers as Spark's, with no copy. Each is valid until the next is read.
 */
public final class ColumnarBatches implements Iterator<ColumnarBatch> {
  private final BatchReader reader;
  private final VectorView[] views;
  private final ColumnarBatch batch;
  private boolean loaded;
  private boolean ended;

  public ColumnarBatches(BatchReader reader, StructType schema) {
    this.reader = reader;
    views = SparkTypes.parts(schema).stream().map(VectorView::new).toArray(VectorView[]::new);
    batch = new ColumnarBatch(views);
  }

  @Override
  public boolean hasNext() {
    if (!loaded && !ended) {
      int rows = read();
      for (int i = 0; rows > 0 && i < views.length; i++) {
        views[i].show(reader.column(i));
      }
      batch.setNumRows(rows);
      loaded = rows > 0;
      ended = rows == 0;
    }
    return loaded;
  }

  @Override
  public ColumnarBatch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    loaded = false;
    return batch;
  }

  private int read() {
    try {
      return reader.next();
    } catch (EvaluationException sum) {
      // Every other term has let Spark's own code raise its error.
      throw QueryExecutionErrors.arithmeticOverflowError(sum.getMessage(), "", null);
    }
  }
}
