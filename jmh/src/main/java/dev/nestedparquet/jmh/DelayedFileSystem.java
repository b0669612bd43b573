package dev.nestedparquet.jmh;

import java.io.EOFException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Local files under the scheme {@code delayed}, where each request waits as long as one to an
 * object store does. As in S3A, a stream that reads on makes no new request, and each range of a
 * vectored read is a request of its own, of which a few run side by side. Bandwidth has no limit.
 */
public final class DelayedFileSystem extends RawLocalFileSystem {
  static final int DELAY_MILLIS = 30;

  private static final String SCHEME = "delayed";
  private static final int RANGES_AT_ONCE = 16;
  private static final long BLOCK_SIZE = 32 << 20;

  private static final ExecutorService RANGES =
      Executors.newFixedThreadPool(
          RANGES_AT_ONCE,
          work -> {
            Thread thread = new Thread(work, "delayed-range");
            thread.setDaemon(true);
            return thread;
          });

  /** Reads a local file or folder through this file system. */
  static Dataset<Row> read(SparkSession spark, java.nio.file.Path path) {
    return spark
        .read()
        .option("fs." + SCHEME + ".impl", DelayedFileSystem.class.getName())
        .parquet(SCHEME + ":" + path);
  }

  @Override
  public URI getUri() {
    return URI.create(SCHEME + ":///");
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    request();
    return status(pathToFile(path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    request();
    File folder = pathToFile(path);
    List<FileStatus> children = new ArrayList<>();
    for (File child : Objects.requireNonNullElse(folder.listFiles(), new File[] {folder})) {
      children.add(status(child));
    }
    return children.toArray(FileStatus[]::new);
  }

  private FileStatus status(File file) throws FileNotFoundException {
    if (!file.exists()) {
      throw new FileNotFoundException(file.toString());
    }
    return new FileStatus(
        file.length(),
        file.isDirectory(),
        1,
        BLOCK_SIZE,
        file.lastModified(),
        makeQualified(new Path(file.getPath())));
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return new FSDataInputStream(new DelayedStream(FileChannel.open(pathToFile(path).toPath())));
  }

  private static void request() throws InterruptedIOException {
    try {
      Thread.sleep(DELAY_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the request was interrupted");
    }
  }

  private static final class DelayedStream extends FSInputStream {
    private final FileChannel file;
    private long position;
    private long readUpTo = -1;

    DelayedStream(FileChannel file) {
      this.file = file;
    }

    @Override
    public void seek(long target) {
      position = target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (position != readUpTo) {
        request();
      }
      int count = file.read(ByteBuffer.wrap(into, offset, length), position);
      position += Math.max(0, count);
      readUpTo = position;
      return count;
    }

    @Override
    public int read(long from, byte[] into, int offset, int length) throws IOException {
      request();
      return file.read(ByteBuffer.wrap(into, offset, length), from);
    }

    @Override
    public void readVectored(List<? extends FileRange> ranges, IntFunction<ByteBuffer> allocate) {
      for (FileRange range : ranges) {
        ByteBuffer buffer = allocate.apply(range.getLength()).limit(range.getLength());
        range.setData(CompletableFuture.supplyAsync(() -> fill(buffer, range.getOffset()), RANGES));
      }
    }

    @Override
    public void readVectored(
        List<? extends FileRange> ranges,
        IntFunction<ByteBuffer> allocate,
        Consumer<ByteBuffer> release) {
      readVectored(ranges, allocate);
    }

    private ByteBuffer fill(ByteBuffer buffer, long from) {
      try {
        request();
        while (buffer.hasRemaining()) {
          if (file.read(buffer, from + buffer.position()) < 0) {
            throw new EOFException("the file ends before the range does");
          }
        }
        return buffer.flip();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
