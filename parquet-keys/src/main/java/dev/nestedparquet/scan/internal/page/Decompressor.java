package dev.nestedparquet.scan.internal.page;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.snappy.SnappyDecoder;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Type;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Decompresses pages from one array to another. */
final class Decompressor {
  private static final Lz4Decompressor LZ4 = new Lz4Decompressor();
  private static final LzoDecompressor LZO = new LzoDecompressor();
  private static final int HADOOP_FRAME_HEADER = 8;

  /** A page that claims to expand more than this is measured before its array is allocated. */
  private static final int TRUSTED_GROWTH = 16 << 20;

  /**
   * Our own loop for Snappy has to be compiled before it is fast, and the library does not. So a
   * JVM changes over only after this many bytes, when the loop would have saved what compiling it
   * costs.
   */
  private static final long WORTH_COMPILING = 256 << 20;

  private static final AtomicLong SUITED_BYTES = new AtomicLong();

  private final CompressionCodec codec;
  private final Type type;
  private final int maxRatio;

  Decompressor(CompressionCodec codec, Type type) {
    this.type = type;
    this.codec = codec;
    this.maxRatio =
        switch (codec) {
          case UNCOMPRESSED -> 1;
          case SNAPPY -> 32;
          case LZ4, LZ4_RAW, LZO -> 256;
          case GZIP -> 1 << 11;
          case ZSTD -> 1 << 16;
          case BROTLI -> 1 << 24;
        };
  }

  /** Whether the codec can make so much of so little. Ask before allocating the result. */
  boolean canExpand(int length, int size) {
    return size >= 0 && size <= Math.min((long) length * maxRatio, Integer.MAX_VALUE - 1024);
  }

  /** Fails if a page claims to expand very much, and does not. Ask before allocating the result. */
  void verifySize(byte[] in, int from, int length, int size) throws IOException {
    boolean streams =
        codec == CompressionCodec.GZIP
            || codec == CompressionCodec.ZSTD
            || codec == CompressionCodec.BROTLI;
    if (streams && size - 32L * length > TRUSTED_GROWTH) {
      try (InputStream stream = stream(in, from, length)) {
        byte[] scratch = new byte[1 << 16];
        for (int left = size; left > 0; left -= scratch.length) {
          int wanted = Math.min(left, scratch.length);
          if (stream.readNBytes(scratch, 0, wanted) < wanted) {
            throw wrongSize(size);
          }
        }
      }
    }
  }

  /** Expands {@code length} bytes to exactly {@code size}. */
  void decompress(byte[] in, int from, int length, byte[] out, int to, int size)
      throws IOException {
    long actual =
        switch (codec) {
          case SNAPPY -> snappy(in, from, length, out, to, size);
          case ZSTD -> Zstd.decompressByteArray(out, to, size, in, from, length);
          case GZIP, BROTLI -> drain(in, from, length, out, to, size);
          case LZ4_RAW -> LZ4.decompress(in, from, length, out, to, size);
          case LZ4, LZO -> framedOrBare(in, from, length, out, to, size);
          default -> copy(in, from, length, out, to, size);
        };
    if (actual != size) {
      throw wrongSize(size);
    }
  }

  private static CorruptDataException wrongSize(int size) {
    return new CorruptDataException("a page does not expand to the " + size + " bytes it claims");
  }

  private InputStream stream(byte[] in, int from, int length) throws IOException {
    InputStream compressed = new ByteArrayInputStream(in, from, length);
    return switch (codec) {
      case ZSTD -> new ZstdInputStreamNoFinalizer(compressed);
      case BROTLI -> new BrotliInputStream(compressed);
      default -> new GZIPInputStream(compressed, 8192);
    };
  }

  private static int copy(byte[] in, int from, int length, byte[] out, int to, int size) {
    System.arraycopy(in, from, out, to, Math.min(length, size));
    return length;
  }

  private int snappy(byte[] in, int from, int length, byte[] out, int to, int size)
      throws IOException {
    // The library is faster on text, on long repeats, and on what did not compress.
    boolean suited = type != Type.BYTE_ARRAY && length > size / 3 && length < size - size / 32;
    if (suited
        && SUITED_BYTES.addAndGet(size) > WORTH_COMPILING
        && SnappyDecoder.decompress(in, from, length, out, to, size)) {
      return size;
    }
    // The native code trusts the output to be large enough.
    int claimed = Snappy.uncompressedLength(in, from, length);
    return claimed == size ? Snappy.uncompress(in, from, length, out, to) : claimed;
  }

  private long drain(byte[] in, int from, int length, byte[] out, int to, int size)
      throws IOException {
    try (InputStream stream = stream(in, from, length)) {
      int read = stream.readNBytes(out, to, size);
      return stream.read() < 0 ? read : read + 1L;
    }
  }

  /** Under these codecs' names, some writers used Hadoop's frames and others one bare block. */
  private int framedOrBare(byte[] in, int from, int length, byte[] out, int to, int size) {
    try {
      if (framed(in, from, length, out, to, size)) {
        return size;
      }
    } catch (MalformedInputException notFramed) {
      // The bare block below either reads or fails in its turn.
    }
    return block(in, from, length, out, to, size);
  }

  private int block(byte[] in, int from, int length, byte[] out, int to, int size) {
    return (codec == CompressionCodec.LZO ? LZO : LZ4).decompress(in, from, length, out, to, size);
  }

  /** Each frame gives its expanded size, then blocks that lead with their own length. */
  private boolean framed(byte[] bytes, int from, int length, byte[] out, int to, int size) {
    ByteBuffer in = ByteBuffer.wrap(bytes, from, length);
    int done = 0;
    while (in.remaining() >= HADOOP_FRAME_HEADER) {
      int frame = in.getInt();
      if (frame < 0 || frame > size - done) {
        return false;
      }
      for (int end = done + frame; done < end; ) {
        int block = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        if (block <= 0 || block > in.remaining()) {
          return false;
        }
        done += block(bytes, in.position(), block, out, to + done, end - done);
        in.position(in.position() + block);
      }
    }
    return done == size;
  }
}
