package dev.nestedparquet.datasets;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** One file of a data set. No record is made until the file is written. */
record Table<T>(String name, Layout.Struct<T> layout, Iterable<T> records) {
  String fileName() {
    return name + ".parquet";
  }

  /** The same table, which gives its file's name to a listener for each record that is made. */
  Table<T> observedBy(Consumer<String> listener) {
    String file = fileName();
    return new Table<>(
        name,
        layout,
        () ->
            new Iterator<>() {
              private final Iterator<T> source = records.iterator();

              @Override
              public boolean hasNext() {
                return source.hasNext();
              }

              @Override
              public T next() {
                listener.accept(file);
                return source.next();
              }
            });
  }

  /** Writes with parquet-java's defaults and Snappy, as Spark does. */
  void write(Path file) throws IOException {
    try (ParquetWriter<T> writer =
        new WriterBuilder<>(file, layout)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      for (T record : records) {
        writer.write(record);
      }
    }
  }

  private static final class WriterBuilder<T> extends ParquetWriter.Builder<T, WriterBuilder<T>> {
    private final Layout.Struct<T> layout;

    WriterBuilder(Path file, Layout.Struct<T> layout) {
      super(new LocalOutputFile(file));
      this.layout = layout;
    }

    @Override
    protected WriterBuilder<T> self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Deprecated, yet abstract.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return new RecordWriter<>(layout);
    }
  }

  private static final class RecordWriter<T> extends WriteSupport<T> {
    private final Layout.Struct<T> layout;
    private @Nullable RecordConsumer consumer;

    RecordWriter(Layout.Struct<T> layout) {
      this.layout = layout;
    }

    @Override
    @SuppressWarnings("deprecation") // Deprecated, yet abstract.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(layout.schema(), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      this.consumer = consumer;
    }

    @Override
    public void write(T record) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      layout.writeFields(out, record);
      out.endMessage();
    }
  }
}
