package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.split.DataFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.datasources.FileStatusWithMetadata;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.StructType;

/** Spark's listing of files by their partition values. */
record Partitions(StructType columns, List<PartitionDirectory> folders) {
  List<DataFile> files() {
    List<DataFile> files = new ArrayList<>();
    for (PartitionDirectory folder : folders) {
      Map<String, Constant> values = SparkTypes.constants(columns, folder.values());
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
    return folders.stream().filter(folder -> mayPass(test, folder)).toList();
  }

  /** Where the condition fails, the rows decide: another condition may keep them from this one. */
  private static boolean mayPass(BasePredicate test, PartitionDirectory folder) {
    try {
      return test.eval(folder.values());
    } catch (Exception failure) {
      return true;
    }
  }

  private Expression bind(Expression expression) {
    return expression instanceof AttributeReference column
        ? new BoundReference(columns.fieldIndex(column.name()), column.dataType(), true)
        : expression.mapChildren(this::bind);
  }
}
