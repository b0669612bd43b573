package dev.nestedparquet.spark.lakes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.data.parquet.GenericParquetWriter;
import org.apache.iceberg.deletes.EqualityDeleteWriter;
import org.apache.iceberg.parquet.Parquet;

/** Writes the delete files that Flink does, and Spark's SQL never. */
final class EqualityDeletes {
  private EqualityDeletes() {}

  /** Deletes the rows with one of these values in a column, from all partitions. */
  static void commit(String name, String column, List<?> values) {
    Table table = Lake.iceberg(name);
    Schema key = table.schema().select(column);
    PartitionSpec global =
        table.specs().values().stream()
            .filter(PartitionSpec::isUnpartitioned)
            .findFirst()
            .orElseThrow();
    String file =
        table
            .locationProvider()
            .newDataLocation(FileFormat.PARQUET.addExtension(UUID.randomUUID().toString()));
    try {
      EqualityDeleteWriter<Record> writer =
          Parquet.writeDeletes(table.io().newOutputFile(file))
              .withSpec(global)
              .rowSchema(key)
              .createWriterFunc(GenericParquetWriter::create)
              .equalityFieldIds(key.findField(column).fieldId())
              .buildEqualityWriter();
      try (writer) {
        for (Object value : values) {
          writer.write(record(key.asStruct(), value));
        }
      }
      table.newRowDelta().addDeletes(writer.toDeleteFile()).commit();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Lake.sql("REFRESH TABLE %s", name);
  }

  private static Record record(org.apache.iceberg.types.Types.StructType type, Object value) {
    Record record = GenericRecord.create(type);
    org.apache.iceberg.types.Type field = type.fields().get(0).type();
    record.set(0, field.isStructType() ? record(field.asStructType(), value) : value);
    return record;
  }
}
