package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.file.FileSource;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/** A file of a Hadoop file system. */
public final class HadoopFile implements FileSource {
  /** The JDK copies each read of a local stream through a fresh native buffer of its size. */
  private static final int LOCAL_READ = 64 << 10;

  private final DataFile file;
  private final long length;
  private final FSDataInputStream stream;
  private final boolean remote;

  private HadoopFile(DataFile file, Configuration configuration) throws IOException {
    Path path = new Path(file.location());
    FileSystem fileSystem = path.getFileSystem(configuration);
    FileStatus status = fileSystem.getFileStatus(path);
    file.requireUnchanged(status.getLen(), status.getModificationTime());
    this.file = file;
    this.length = status.getLen();
    this.remote = !"file".equals(path.toUri().getScheme());
    this.stream =
        FutureIO.awaitFuture(
            HadoopReads.atRandom(fileSystem.openFile(path).withFileStatus(status)).build());
  }

  public static FileOpener opener(Configuration configuration, Tolerance tolerance) {
    return new FileOpener() {
      @Override
      public FileSource open(DataFile file) throws IOException {
        return new HadoopFile(file, configuration);
      }

      @Override
      public boolean forgives(NestedParquetException failure) {
        return tolerance.forgives(failure);
      }
    };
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
    try {
      read(position, into, offset, length);
    } catch (ChecksumException e) {
      throw new CorruptDataException("it fails the checksum that its file system keeps", e);
    }
  }

  private void read(long position, byte[] into, int offset, int length) throws IOException {
    if (remote) {
      stream.readFully(position, into, offset, length);
    } else {
      // The local file system would open the file anew for each positioned read.
      stream.seek(position);
      for (int done = 0; done < length; done += LOCAL_READ) {
        stream.readFully(into, offset + done, Math.min(LOCAL_READ, length - done));
      }
    }
  }

  @Override
  public List<Future<ByteBuffer>> readRanges(List<ByteRange> ranges) throws IOException {
    Optional<List<Future<ByteBuffer>>> started =
        remote ? HadoopReads.vectored(stream, ranges) : Optional.empty();
    return started.isPresent() ? started.get() : FileSource.super.readRanges(ranges);
  }

  @Override
  public boolean isRemote() {
    return remote;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
