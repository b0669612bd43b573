package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.IntSupplier;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.bitpacking.ByteBitPackingValuesReader;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;

/** The deprecated BIT_PACKED levels, which pack from the most significant bit. */
public final class LegacyLevels {
  private static final int SLAB = 1 << 10;

  private LegacyLevels() {}

  /** The same levels in the hybrid encoding, so that the scan needs only one level decoder. */
  public static Slice toHybrid(Slice packed, int maxLevel, int count) {
    ValuesReader reader = new ByteBitPackingValuesReader(maxLevel, Packer.BIG_ENDIAN);
    try {
      reader.initFromPage(count, ByteBufferInputStream.wrap(packed.asBuffer()));
    } catch (IOException e) {
      throw new CorruptDataException("a page ends before its last level", e);
    }
    return encode(maxLevel, count, reader::readInteger);
  }

  static Slice encode(int maxLevel, int count, IntSupplier levels) {
    try (RunLengthBitPackingHybridEncoder encoder =
        new RunLengthBitPackingHybridEncoder(
            HybridDecoder.widthOf(maxLevel), SLAB, SLAB * SLAB, new HeapByteBufferAllocator())) {
      for (int i = 0; i < count; i++) {
        encoder.writeInt(levels.getAsInt());
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      encoder.toBytes().writeAllTo(bytes);
      return Slice.copyOf(bytes.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
