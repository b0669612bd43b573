package dev.nestedparquet.jointree;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.FileSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;

/** Serves local files as an object store would. It records the requests, and can fail some. */
final class RemoteStorage implements FileOpener {
  /** What goes wrong with a request for several ranges. */
  enum Mishap {
    THROWS,
    FAILS_LATER,
    ENDS_EARLY
  }

  /** The ranges of each round trip. */
  final List<List<ByteRange>> trips = new ArrayList<>();

  /** Picks the round trips that fail, by their number. */
  IntPredicate failing = trip -> false;

  Mishap mishap = Mishap.THROWS;

  /** The same files in this storage. */
  PinnedFiles serve(PinnedFiles local) {
    return new PinnedFiles(local.files(), this, local.types());
  }

  long bytes() {
    return trips.stream().flatMap(List::stream).mapToLong(ByteRange::length).sum();
  }

  @Override
  public FileSource open(DataFile file) throws IOException {
    return new StoredFile(file.location(), Files.readAllBytes(Path.of(file.location())));
  }

  private synchronized boolean fails(List<ByteRange> ranges) {
    trips.add(ranges);
    return failing.test(trips.size() - 1);
  }

  private final class StoredFile implements FileSource {
    private final String name;
    private final byte[] bytes;

    StoredFile(String name, byte[] bytes) {
      this.name = name;
      this.bytes = bytes;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long length() {
      return bytes.length;
    }

    @Override
    public boolean isRemote() {
      return true;
    }

    @Override
    public void readFully(long position, byte[] into, int offset, int length) throws IOException {
      if (fails(List.of(ByteRange.of(position, length)))) {
        if (mishap == Mishap.THROWS) {
          throw new IllegalStateException("the client gave up");
        }
        throw new IOException("the connection was reset");
      }
      System.arraycopy(bytes, Math.toIntExact(position), into, offset, length);
    }

    @Override
    public List<Future<ByteBuffer>> readRanges(List<ByteRange> ranges) {
      for (int i = 1; i < ranges.size(); i++) {
        assertThat(ranges.get(i).start()).isGreaterThanOrEqualTo(ranges.get(i - 1).end());
      }
      List<Future<ByteBuffer>> results = new ArrayList<>();
      ranges.forEach(range -> results.add(completedFuture(copy(range))));
      if (fails(ranges)) {
        int last = ranges.size() - 1;
        results.set(
            last,
            switch (mishap) {
              case THROWS -> throw new IllegalStateException("the client gave up");
              case FAILS_LATER -> failedFuture(new IOException("the connection was reset"));
              case ENDS_EARLY -> completedFuture(ByteBuffer.allocate(ranges.get(last).size() / 2));
            });
      }
      return results;
    }

    /** As some clients do, it gives a part of a larger array. */
    private ByteBuffer copy(ByteRange range) {
      ByteBuffer buffer = ByteBuffer.allocate(range.size() + 3).position(3);
      return buffer.put(bytes, (int) range.start(), range.size()).position(3);
    }

    @Override
    public void close() {}
  }
}
