package dev.nestedparquet.spark.internal;

import dev.nestedparquet.scan.internal.file.ByteRange;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;

/** Reads parts of a file in the ways that Hadoop 3.3.4, which Spark 3.5 ships, has. */
final class HadoopReads {
  private HadoopReads() {}

  /** Vendors ship later releases of Hadoop too, which have one option for all file systems. */
  static FutureDataInputStreamBuilder atRandom(FutureDataInputStreamBuilder file) {
    return file.opt("fs.s3a.experimental.input.fadvise", "random")
        .opt("fs.option.openfile.read.policy", "random");
  }

  /** Nothing, as this Hadoop has no vectored reads. */
  static Optional<List<Future<ByteBuffer>>> vectored(
      FSDataInputStream stream, List<ByteRange> ranges) {
    return Optional.empty();
  }
}
