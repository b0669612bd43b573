package dev.nestedparquet.scan.internal.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file of a {@code java.nio} file system. */
public final class LocalFileSource implements FileSource {
  /** The JDK keeps, for each thread, a direct buffer as large as its largest read. */
  private static final int MAX_READ = 1 << 20;

  private final String name;
  private final SeekableByteChannel channel;
  private final long length;

  public LocalFileSource(Path path) throws IOException {
    this.name = path.toString();
    this.length = Files.size(path);
    this.channel = Files.newByteChannel(path);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void readFully(long position, byte[] into, int offset, int count) throws IOException {
    channel.position(position);
    for (int done = 0; done < count; ) {
      int read =
          channel.read(ByteBuffer.wrap(into, offset + done, Math.min(count - done, MAX_READ)));
      if (read < 0) {
        throw new EOFException("the file ends at byte " + (position + done));
      }
      done += read;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
