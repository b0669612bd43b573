package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TList;
import shaded.parquet.org.apache.thrift.protocol.TMap;
import shaded.parquet.org.apache.thrift.protocol.TStruct;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Parses the format's structures from bytes that may be damaged. The library's own readers allocate
 * whatever a list or string claims, and recurse as deep as the bytes say.
 */
public final class Thrift {
  private static final int MAX_DEPTH = 64;

  private Thrift() {}

  /**
   * Fills a structure from a stream that has at most {@code available} bytes left. An {@link
   * UncheckedIOException} of the stream passes through: it tells of the storage, not of the bytes.
   */
  public static <T extends TBase<?, ?>> T read(T structure, InputStream in, long available)
      throws IOException {
    try {
      structure.read(new BoundedProtocol(in, (int) Math.min(available, Integer.MAX_VALUE - 8)));
      return structure;
    } catch (UncheckedIOException e) {
      throw e;
    } catch (TException | RuntimeException e) {
      throw new IOException(e);
    }
  }

  /** No string or list is longer than the bytes that are left. Sets are read as lists. */
  private static final class BoundedProtocol extends TCompactProtocol {
    private int depth;

    BoundedProtocol(InputStream in, int available) throws TException {
      super(
          new TIOStreamTransport(new TConfiguration(available, available, MAX_DEPTH), in),
          available,
          available);
    }

    @Override
    public TStruct readStructBegin() throws TException {
      descend();
      return super.readStructBegin();
    }

    @Override
    public void readStructEnd() throws TException {
      depth--;
      super.readStructEnd();
    }

    @Override
    public TList readListBegin() throws TException {
      descend();
      return super.readListBegin();
    }

    @Override
    public void readListEnd() {
      depth--;
    }

    @Override
    public void readSetEnd() {
      depth--;
    }

    @Override
    public TMap readMapBegin() throws TException {
      descend();
      return super.readMapBegin();
    }

    @Override
    public void readMapEnd() {
      depth--;
    }

    private void descend() throws TException {
      if (++depth > MAX_DEPTH) {
        throw new TException("structures nest more than " + MAX_DEPTH + " deep");
      }
    }
  }
}
