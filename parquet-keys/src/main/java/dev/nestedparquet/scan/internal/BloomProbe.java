package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.CachingFile;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.Thrift;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.values.bloomfilter.BlockSplitBloomFilter;
import org.apache.parquet.column.values.bloomfilter.BloomFilter;
import org.apache.parquet.format.BloomFilterHeader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * Looks for some values in the Bloom filter of a chunk. A value's bits all lie in one block of 32
 * bytes, so for a few values only those blocks are read.
 */
public final class BloomProbe {
  private static final int BLOCK = 32;
  private static final int MAX_HEADER = 64;
  private static final int MAX_SINGLE_BLOCKS = 16;

  private final CachingFile file;
  private final ColumnMetaData chunk;
  private final String place;
  private final long[] hashes;

  /** The values are of the leaf's own type, and errors name {@code place}. */
  BloomProbe(CachingFile file, Leaf leaf, ColumnMetaData chunk, String place, List<Vector> values) {
    this.file = file;
    this.chunk = chunk;
    this.place = place;
    BloomFilter hasher = new BlockSplitBloomFilter(new byte[BLOCK]);
    this.hashes = values.stream().mapToLong(value -> hash(hasher, leaf, value)).toArray();
  }

  private static long hash(BloomFilter hasher, Leaf leaf, Vector value) {
    if (leaf.isByteArray()) {
      return hasher.hash(Binary.fromConstantByteArray(value.copyOfBytes(0)));
    }
    long number = value.values()[0];
    return leaf.physicalType() == Type.INT32 ? hasher.hash((int) number) : hasher.hash(number);
  }

  /** What it will read, as far as the footer tells. A header is shorter than a block. */
  public List<ByteRange> ranges() {
    List<ByteRange> ranges = new ArrayList<>(List.of(header()));
    int length = chunk.getBloom_filter_length();
    if (length > BLOCK) {
      ranges.addAll(
          partsOf(ByteRange.of(header().start() + length % BLOCK, length - length % BLOCK)));
    }
    return ranges;
  }

  /** False if the filter proves that the chunk has none of the values. */
  public boolean mayFindAny() {
    try {
      ByteRange bits = file.contains(header()) && file.isAtHand(header()) ? bits() : null;
      if (bits == null) {
        return true;
      }
      List<ByteRange> parts = partsOf(bits);
      if (file.isRemote()) {
        file.hold(parts);
      }
      for (int i = 0; i < parts.size(); i++) {
        BloomFilter part = new BlockSplitBloomFilter(file.read(parts.get(i)));
        if (readsAll()
            ? Arrays.stream(hashes).anyMatch(part::findHash)
            : part.findHash(hashes[i])) {
          return true;
        }
      }
      return false;
    } catch (IOException | FileFault e) {
      throw ReadFailures.of(place, e);
    }
  }

  private ByteRange header() {
    long offset = chunk.getBloom_filter_offset();
    return ByteRange.of(offset, Math.min(MAX_HEADER, file.length() - offset));
  }

  /** Where the header puts the bits; null if it is damaged or of an unknown kind. */
  private @Nullable ByteRange bits() throws IOException {
    ByteArrayInputStream in = new ByteArrayInputStream(file.read(header()));
    BloomFilterHeader header;
    try {
      header = Thrift.read(new BloomFilterHeader(), in, in.available());
    } catch (IOException damaged) {
      return null;
    }
    ByteRange bits = ByteRange.of(header().end() - in.available(), header.getNumBytes());
    boolean known =
        header.getAlgorithm().isSetBLOCK()
            && header.getHash().isSetXXHASH()
            && header.getCompression().isSetUNCOMPRESSED()
            && header.getNumBytes() % BLOCK == 0;
    return known && file.contains(bits) ? bits : null;
  }

  private boolean readsAll() {
    return hashes.length > MAX_SINGLE_BLOCKS;
  }

  /** All bits, or else the block of each value, which the upper half of its hash picks. */
  private List<ByteRange> partsOf(ByteRange bits) {
    long blocks = bits.length() / BLOCK;
    return readsAll()
        ? List.of(bits)
        : Arrays.stream(hashes)
            .map(hash -> ((hash >>> Integer.SIZE) * blocks) >>> Integer.SIZE)
            .mapToObj(block -> ByteRange.of(bits.start() + block * BLOCK, BLOCK))
            .toList();
  }
}
