package dev.nestedparquet.jointree.testing;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;

/** Writes records with parquet-java, in exactly the row groups that are given. */
public record FileWriter(
    Shape.Struct shape, ParquetProperties properties, CompressionCodecName codec, Pages pages) {
  /** Where a page may end. */
  public enum Pages {
    AT_RECORDS,
    ANYWHERE
  }

  public void write(Path path, List<List<Map<String, Object>>> rowGroups) throws IOException {
    MessageType schema =
        new MessageType(
            "record", shape.parquet("record", Repetition.REQUIRED).asGroupType().getFields());
    CodecFactory codecs = new CodecFactory(new PlainParquetConfiguration(), 1024);
    ParquetFileWriter file =
        new ParquetFileWriter(
            new LocalOutputFile(path),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            1 << 20,
            0,
            null,
            properties);
    file.start();
    for (List<Map<String, Object>> records : rowGroups) {
      ColumnChunkPageWriteStore chunks =
          new ColumnChunkPageWriteStore(
              codecs.getCompressor(codec),
              schema,
              properties.getAllocator(),
              properties.getColumnIndexTruncateLength(),
              true);
      writeRecords(schema, chunks, records);
      file.startBlock(records.size());
      chunks.flushToFileWriter(file);
      file.endBlock();
    }
    file.end(Map.of());
    codecs.release();
  }

  private void writeRecords(
      MessageType schema, ColumnChunkPageWriteStore chunks, List<Map<String, Object>> records) {
    List<ColumnWriteStore> stores = new ArrayList<>();
    Function<MessageType, ColumnWriteStore> newStore =
        columns -> {
          stores.add(properties.newColumnWriteStore(columns, chunks, chunks));
          return stores.get(stores.size() - 1);
        };
    ColumnWriteStore store =
        pages == Pages.AT_RECORDS
            ? newStore.apply(schema)
            : breakingAnywhere(
                column ->
                    newStore.apply(
                        new MessageType("record", only(schema, List.of(column.getPath())))));
    RecordConsumer out = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(store);
    for (Map<String, Object> record : records) {
      out.startMessage();
      shape.writeFields(record, out);
      out.endMessage();
    }
    out.flush();
    stores.forEach(ColumnWriteStore::flush);
  }

  /** Gives each column a store of its own, which is told before every entry that a record ended. */
  private static ColumnWriteStore breakingAnywhere(
      Function<ColumnDescriptor, ColumnWriteStore> newStore) {
    return proxy(
        ColumnWriteStore.class,
        (self, method, arguments) ->
            switch (method.getName()) {
              case "getColumnWriter" ->
                  endingBeforeEachEntry(newStore, (ColumnDescriptor) arguments[0]);
              case "isColumnFlushNeeded" -> false;
              default -> null;
            });
  }

  private static ColumnWriter endingBeforeEachEntry(
      Function<ColumnDescriptor, ColumnWriteStore> newStore, ColumnDescriptor column) {
    ColumnWriteStore store = newStore.apply(column);
    return proxy(
        ColumnWriter.class,
        (self, method, arguments) -> {
          store.endRecord();
          return method.invoke(store.getColumnWriter(column), arguments);
        });
  }

  private static Type only(GroupType group, List<String> path) {
    Type field = group.getType(path.get(0));
    return path.size() == 1
        ? field
        : field
            .asGroupType()
            .withNewFields(only(field.asGroupType(), path.subList(1, path.size())));
  }

  private static <T> T proxy(Class<T> type, java.lang.reflect.InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
