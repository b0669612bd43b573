package dev.nestedparquet.spark.internal;

import dev.nestedparquet.scan.internal.file.ByteRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileRange;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.Options.OpenFileOptions;

/** Reads parts of a file in the ways that the Hadoop of Spark 4 has. */
final class HadoopReads {
  private HadoopReads() {}

  static FutureDataInputStreamBuilder atRandom(FutureDataInputStreamBuilder file) {
    return file.opt(
        OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY,
        OpenFileOptions.FS_OPTION_OPENFILE_READ_POLICY_RANDOM);
  }

  /** Starts to read the ranges side by side; nothing if Hadoop cannot. */
  static Optional<List<Future<ByteBuffer>>> vectored(
      FSDataInputStream stream, List<ByteRange> ranges) throws IOException {
    List<FileRange> requests =
        ranges.stream()
            .map(range -> FileRange.createFileRange(range.start(), range.size()))
            .toList();
    stream.readVectored(requests, ByteBuffer::allocate);
    return Optional.of(requests.stream().<Future<ByteBuffer>>map(FileRange::getData).toList());
  }
}
