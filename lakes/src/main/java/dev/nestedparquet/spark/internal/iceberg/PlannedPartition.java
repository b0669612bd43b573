package dev.nestedparquet.spark.internal.iceberg;

import java.util.Collection;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.iceberg.ScanTask;
import org.apache.iceberg.ScanTaskGroup;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SchemaParser;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileIO;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.connector.read.InputPartition;

/**
 * One of the partitions that Iceberg gives Spark. Their class is not public, so this is the one
 * place that uses reflection.
 */
record PlannedPartition(InputPartition partition) {
  private static final String CLASS_NAME = "org.apache.iceberg.spark.source.SparkInputPartition";

  /** The fields that are read. */
  private enum Member {
    TASKS("taskGroup", ScanTaskGroup.class),
    TABLE("tableBroadcast", Broadcast.class),
    IO("fileIOBroadcast", Broadcast.class),
    PROJECTION(IcebergRelease.PROJECTION_FIELD, String.class),
    CACHES_DELETES("cacheDeleteFilesOnExecutors", boolean.class);

    private final String fieldName;
    private final Class<?> type;

    Member(String fieldName, Class<?> type) {
      this.fieldName = fieldName;
      this.type = type;
    }
  }

  /** Fails as the JVM would, had these fields been public. */
  static void requireFields() {
    try {
      Class<?> owner = Class.forName(CLASS_NAME, false, Table.class.getClassLoader());
      for (Member member : Member.values()) {
        if (owner.getDeclaredField(member.fieldName).getType() != member.type) {
          throw new NoSuchFieldException(member.fieldName);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(CLASS_NAME + " has changed", e);
    }
  }

  Collection<? extends ScanTask> tasks() {
    return ((ScanTaskGroup<?>) read(Member.TASKS)).tasks();
  }

  Schema projection() {
    return SchemaParser.fromJson((String) read(Member.PROJECTION));
  }

  @SuppressWarnings("unchecked")
  IcebergAccess access() {
    return new IcebergAccess(
        (Broadcast<Table>) read(Member.TABLE),
        (Broadcast<FileIO>) read(Member.IO),
        (Boolean) read(Member.CACHES_DELETES));
  }

  private Object read(Member member) {
    try {
      return FieldUtils.readDeclaredField(partition, member.fieldName, true);
    } catch (IllegalAccessException e) {
      throw new LinkageError(CLASS_NAME + " cannot be read", e);
    }
  }
}
