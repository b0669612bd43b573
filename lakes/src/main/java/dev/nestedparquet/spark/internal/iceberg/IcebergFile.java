package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.FileSource;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.IOUtil;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.RangeReadable;
import org.apache.iceberg.io.SeekableInputStream;

/**
 * A file of a {@code FileIO} such as {@code S3FileIO}. Its streams are for one thread, and cost no
 * request to open; so each range has a stream of its own.
 */
final class IcebergFile implements FileSource {
  /** The threads only wait, so there are several for each task. */
  private static final ExecutorService REQUESTS =
      Executors.newFixedThreadPool(
          8 * Runtime.getRuntime().availableProcessors(),
          work -> {
            Thread thread = new Thread(work, "nested-parquet-iceberg");
            thread.setDaemon(true);
            return thread;
          });

  private final InputFile file;
  private final long length;
  private final List<Future<ByteBuffer>> requested = new ArrayList<>();

  IcebergFile(InputFile file, long length) {
    this.file = file;
    this.length = length;
  }

  @Override
  public String name() {
    return file.location();
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readFully(long position, byte[] into, int offset, int length) throws IOException {
    try (SeekableInputStream stream = file.newStream()) {
      if (stream instanceof RangeReadable ranges) {
        ranges.readFully(position, into, offset, length);
      } else {
        stream.seek(position);
        IOUtil.readFully(stream, into, offset, length);
      }
    } catch (NotFoundException e) {
      throw (IOException) new FileNotFoundException(e.getMessage()).initCause(e);
    } catch (RuntimeException e) {
      // The clients of object stores throw unchecked exceptions, which would pass for damaged data.
      throw new IOException(e.toString(), e);
    }
  }

  @Override
  public List<Future<ByteBuffer>> readRanges(List<ByteRange> ranges) {
    List<Future<ByteBuffer>> results =
        ranges.stream().map(range -> REQUESTS.submit(() -> read(range))).toList();
    requested.removeIf(Future::isDone);
    requested.addAll(results);
    return results;
  }

  private ByteBuffer read(ByteRange range) throws IOException {
    byte[] bytes = new byte[range.size()];
    readFully(range.start(), bytes, 0, bytes.length);
    return ByteBuffer.wrap(bytes);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public void close() {
    requested.forEach(request -> request.cancel(false));
  }
}
