package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.batch.JoinTable;
import dev.nestedparquet.jointree.internal.batch.RowBuffer;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.ValueWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.joins.HashedRelation;
import org.apache.spark.sql.execution.joins.LongHashedRelation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import scala.collection.Iterator;

/** Copies the rows of one of Spark's hash tables into a {@link JoinTable}. */
final class HashedRows {
  /** A column that is filled from one field of each row. */
  private record Column(ValueWriter writer, Vector values) {
    Column(DataType type) {
      this(new ValueWriter(type), new Vector(SparkTypes.stored(type).orElseThrow(), 0));
    }

    void append(InternalRow source, int field, int row) {
      values.ensureCapacity(row + 1);
      writer.write(source, field, values, row);
    }
  }

  private final List<Column> fields;

  /** The keys that are no plain fields, with their columns. */
  private final List<Expression> computedKeys = new ArrayList<>();

  private final List<Column> computed = new ArrayList<>();

  private final List<Vector> keyColumns = new ArrayList<>();
  private final InternalRow computedKey = new GenericInternalRow(1);
  private int size;

  /** Takes keys that are bound to the schema. */
  HashedRows(List<Expression> keys, StructType schema) {
    fields = SparkTypes.parts(schema).stream().map(Column::new).toList();
    for (Expression key : keys) {
      if (key instanceof BoundReference field) {
        keyColumns.add(fields.get(field.ordinal()).values());
      } else {
        Column column = new Column(key.dataType());
        computedKeys.add(key.freshCopyIfContainsStatefulExpression());
        computed.add(column);
        keyColumns.add(column.values());
      }
    }
  }

  /** Rows with the same keys stay in the order in which Spark's join gives them. */
  JoinTable index(HashedRelation relation) {
    // Only a table on one long lists each of its keys once.
    boolean listsKeysOnce = relation.keyIsUnique() || relation instanceof LongHashedRelation;
    Set<InternalRow> seen = new HashSet<>();
    for (Iterator<InternalRow> keys = relation.keys(); keys.hasNext(); ) {
      InternalRow key = keys.next();
      if (listsKeysOnce || seen.add(key.copy())) {
        for (Iterator<InternalRow> rows = relation.get(key); rows.hasNext(); ) {
          append(rows.next());
        }
      }
    }
    List<Vector> columns = new ArrayList<>(keyColumns);
    fields.forEach(field -> columns.add(field.values()));
    return new JoinTable(
        List.of(new RowBuffer(columns, size)),
        columns.stream().map(Vector::fieldType).toList(),
        keyColumns.size(),
        false);
  }

  private void append(InternalRow row) {
    for (int i = 0; i < fields.size(); i++) {
      fields.get(i).append(row, i, size);
    }
    for (int i = 0; i < computed.size(); i++) {
      computedKey.update(0, computedKeys.get(i).eval(row));
      computed.get(i).append(computedKey, 0, size);
    }
    size++;
  }
}
