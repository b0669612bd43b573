package dev.nestedparquet.scan.internal.page;

import static dev.nestedparquet.scan.internal.snappy.SnappyBlocks.BLOCK_BYTES;

import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.snappy.SnappyBlocks;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * A very large page of plain numbers, which stays compressed. A writer makes one where a few
 * records hold millions of values. Only its levels are expanded at once. Its values are expanded a
 * block at a time as they are read, so each task that shares the page pays for its own part of
 * them.
 */
final class GiantPage {
  private static final int MIN_BYTES = 16 << 20;

  private final Leaf leaf;
  private final int size;
  private final SnappyBlocks blocks;
  private final Supplier<byte[]> expandWhole;

  /** The whole page, once one of its blocks has turned out not to stand alone. */
  private byte @Nullable [] whole;

  private final Window levels = new Window();
  private int levelBytes;

  /**
   * Expands the levels of a page that {@link #suits}.
   *
   * @param expandWhole gives all bytes of the page, or fails if it is damaged
   */
  GiantPage(Leaf leaf, int size, SnappyBlocks blocks, Supplier<byte[]> expandWhole) {
    this.leaf = leaf;
    this.size = size;
    this.blocks = blocks;
    this.expandWhole = expandWhole;
    addLevels(leaf.storedMaxRepetition());
    addLevels(leaf.maxDefinition());
  }

  static boolean suits(Leaf leaf, ColumnMetaData chunk, PageHeader page) {
    if (page.getType() != PageType.DATA_PAGE) {
      return false;
    }
    DataPageHeader header = page.getData_page_header();
    return page.getUncompressed_page_size() >= MIN_BYTES
        && chunk.getCodec() == CompressionCodec.SNAPPY
        && width(leaf.physicalType()) > 0
        && header.getEncoding() == Encoding.PLAIN
        && (leaf.storedMaxRepetition() == 0
            || header.getRepetition_level_encoding() == Encoding.RLE)
        && (leaf.maxDefinition() == 0 || header.getDefinition_level_encoding() == Encoding.RLE);
  }

  /** A padded array that starts with the page's levels, which take {@link #levelBytes}. */
  byte[] levels() {
    return levels.bytes;
  }

  int levelBytes() {
    return levelBytes;
  }

  ValueDecoder values() {
    return new BlockValues();
  }

  /** The bytes of a number; 0 for any other type. */
  private static int width(Type type) {
    return switch (type) {
      case INT32, FLOAT -> Integer.BYTES;
      case INT64, DOUBLE -> Long.BYTES;
      default -> 0;
    };
  }

  /** Takes in one kind of levels, which lead with their length. */
  private void addLevels(int maxLevel) {
    if (maxLevel > 0) {
      int start = after(levelBytes, Integer.BYTES);
      levels.moveTo(0, start);
      int length = ByteBuffer.wrap(levels.bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(levelBytes);
      levelBytes = after(start, length);
      levels.moveTo(0, levelBytes);
    }
  }

  private int after(int position, long bytes) {
    if (bytes < 0 || bytes > size - position) {
      throw new CorruptDataException(
          "a page needs %d bytes where it has %d left".formatted(bytes, size - position));
    }
    return position + (int) bytes;
  }

  private void expand(int block, byte[] out, int to) {
    if (whole == null && !blocks.expand(block, out, to)) {
      whole = expandWhole.get();
    }
    if (whole != null) {
      System.arraycopy(whole, block * BLOCK_BYTES, out, to, blocks.sizeOf(block));
    }
  }

  /** A range of the expanded page. It only moves forward, and ends where a block does. */
  private final class Window {
    private byte[] bytes = new byte[Slice.PADDING];
    private int start;
    private int end;

    /** Makes the window cover a range, and returns that. */
    Slice moveTo(int from, int to) {
      if (to > end) {
        if (from < end) {
          System.arraycopy(bytes, from - start, bytes, 0, end - from);
          start = from;
        } else {
          start = from - from % BLOCK_BYTES;
          end = start;
        }
        int needed = (int) Math.min(size, (long) to + BLOCK_BYTES) - start + Slice.PADDING;
        if (needed > bytes.length) {
          bytes = Arrays.copyOf(bytes, Math.max(needed, 3 * BLOCK_BYTES));
        }
        while (end < to) {
          int block = end / BLOCK_BYTES;
          expand(block, bytes, end - start);
          end += blocks.sizeOf(block);
        }
      }
      return new Slice(bytes, from - start, to - start);
    }
  }

  private final class BlockValues implements ValueDecoder {
    private final Window window = new Window();
    private int next = levelBytes;

    @Override
    public void read(Vector out, int count) {
      int from = next;
      skip(count);
      if (count > 0) {
        ValueDecoder.start(leaf, Encoding.PLAIN, window.moveTo(from, next)).read(out, count);
      }
    }

    @Override
    public void skip(int count) {
      next = after(next, (long) count * width(leaf.physicalType()));
    }
  }
}
