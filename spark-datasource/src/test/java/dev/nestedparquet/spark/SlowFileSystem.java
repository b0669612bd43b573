package dev.nestedparquet.spark;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;

/**
 * Local files under the scheme {@code slow}. It counts, delays and fails requests, and its stream
 * reads short.
 */
public final class SlowFileSystem extends RawLocalFileSystem {
  static final AtomicInteger REQUESTS = new AtomicInteger();

  /** Ranges that are requested together make one round trip, and reading on makes none. */
  static final AtomicInteger TRIPS = new AtomicInteger();

  static final AtomicInteger BYTES = new AtomicInteger();
  static final AtomicInteger OPEN = new AtomicInteger();
  static final AtomicInteger MOST_OPEN = new AtomicInteger();
  static final AtomicInteger OPENED_BY_DRIVER = new AtomicInteger();
  static final AtomicInteger FAIL_FROM = new AtomicInteger();
  static final AtomicInteger DELAY_MILLIS = new AtomicInteger();

  static void reset() {
    List.of(REQUESTS, TRIPS, BYTES, OPEN, MOST_OPEN, OPENED_BY_DRIVER, DELAY_MILLIS)
        .forEach(count -> count.set(0));
    FAIL_FROM.set(Integer.MAX_VALUE);
  }

  @Override
  public URI getUri() {
    return URI.create("slow:///");
  }

  @Override
  public String getScheme() {
    return "slow";
  }

  /** Without permissions, which the local file system finds by starting a process. */
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus local = super.getFileStatus(path);
    return new FileStatus(
        local.getLen(),
        local.isDirectory(),
        1,
        local.getBlockSize(),
        local.getModificationTime(),
        local.getPath());
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    FSDataInputStream local = super.open(path, bufferSize);
    MOST_OPEN.accumulateAndGet(OPEN.incrementAndGet(), Math::max);
    OPENED_BY_DRIVER.addAndGet(TaskContext.get() == null ? 1 : 0);
    return new FSDataInputStream(
        new FSInputStream() {
          private long readUpTo = -1;

          @Override
          public void readVectored(
              List<? extends FileRange> ranges, IntFunction<ByteBuffer> allocate)
              throws IOException {
            TRIPS.incrementAndGet();
            for (FileRange range : ranges) {
              byte[] bytes = new byte[range.getLength()];
              request(range.getOffset(), bytes, 0, bytes.length);
              range.setData(
                  CompletableFuture.completedFuture(
                      allocate.apply(bytes.length).put(bytes).flip()));
            }
          }

          @Override
          public void readVectored(
              List<? extends FileRange> ranges,
              IntFunction<ByteBuffer> allocate,
              Consumer<ByteBuffer> release)
              throws IOException {
            readVectored(ranges, allocate);
          }

          @Override
          public void readFully(long position, byte[] into, int offset, int length)
              throws IOException {
            TRIPS.incrementAndGet();
            request(position, into, offset, length);
          }

          private void request(long position, byte[] into, int offset, int length)
              throws IOException {
            if (REQUESTS.incrementAndGet() >= FAIL_FROM.get()) {
              throw new IOException("the connection was reset");
            }
            try {
              Thread.sleep(DELAY_MILLIS.get());
            } catch (InterruptedException e) {
              throw new InterruptedIOException();
            }
            BYTES.addAndGet(length);
            local.readFully(position, into, offset, length);
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            TRIPS.addAndGet(local.getPos() == readUpTo ? 0 : 1);
            int count = local.read(into, offset, Math.min(length, 1000));
            BYTES.addAndGet(Math.max(0, count));
            readUpTo = local.getPos();
            return count;
          }

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }

          @Override
          public void seek(long position) throws IOException {
            local.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return local.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            OPEN.decrementAndGet();
            local.close();
          }
        });
  }
}
