package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.datasources.FileStatusWithMetadata;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Spark's listing of files by their partition values. */
record Partitions(StructType columns, List<PartitionDirectory> folders) {
  List<DataFile> files() {
    List<DataFile> files = new ArrayList<>();
    for (PartitionDirectory folder : folders) {
      Map<String, Constant> values = values(folder.values());
      for (FileStatusWithMetadata file : Scala.list(folder.files())) {
        files.add(
            new DataFile(
                0, file.getPath().toString(), file.getLen(), file.getModificationTime(), values));
      }
    }
    return files;
  }

  /** The folders that may pass a condition: all of them, unless it reads partition columns only. */
  List<PartitionDirectory> where(Expression condition) {
    boolean applies =
        condition.deterministic()
            && condition.references().nonEmpty()
            && Scala.list(condition.references().toSeq()).stream()
                .allMatch(column -> columns.getFieldIndex(column.name()).isDefined());
    if (!applies) {
      return folders;
    }
    BasePredicate test =
        org.apache.spark.sql.catalyst.expressions.Predicate.createInterpreted(bind(condition));
    test.initialize(0);
    return folders.stream().filter(folder -> test.eval(folder.values())).toList();
  }

  private Expression bind(Expression expression) {
    return expression instanceof AttributeReference column
        ? new BoundReference(columns.fieldIndex(column.name()), column.dataType(), true)
        : expression.mapChildren(this::bind);
  }

  private Map<String, Constant> values(InternalRow row) {
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      StructField column = columns.fields()[i];
      ScalarType type = DeclaredSchema.scalar(column.dataType(), FieldPath.of(column.name()));
      values.put(
          column.name(),
          row.isNullAt(i) ? Constant.ofNull(type) : literal(type, row.get(i, column.dataType())));
    }
    return values;
  }

  private static Constant literal(ScalarType type, Object value) {
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? Constant.TRUE : Constant.FALSE;
      case FLOAT, DOUBLE -> Constant.ofDouble(type, ((Number) value).doubleValue());
      case DECIMAL -> Constant.ofDecimal(type, ((Decimal) value).toJavaBigDecimal());
      case STRING -> Constant.ofBytes(type, ((UTF8String) value).getBytes());
      case BINARY -> Constant.ofBytes(type, (byte[]) value);
      default -> Constant.of(type, ((Number) value).longValue());
    };
  }
}
