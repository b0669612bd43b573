package dev.nestedparquet.spark.internal.vector;

import static org.apache.spark.unsafe.Platform.BYTE_ARRAY_OFFSET;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.ListTypes;
import org.apache.spark.unsafe.Platform;

/**
 * Values that follow the slots of their struct or array, each padded to whole words. They are
 * written in two passes: {@link #measure} finds their lengths, from which the struct or array works
 * out where each one goes, and {@link #write} puts them there.
 */
abstract non-sealed class VariablePart implements RowPart {
  /** The length of a null. Padded, it is zero. */
  static final int NULL = -1;

  /** The length in bytes of each value that was last measured, without its padding. */
  int[] lengths = {};

  /**
   * The values that were last measured are the first {@link #count} of these rows of the vector.
   */
  int[] rows = {};

  Vector vector = new Vector(ListTypes.VOID, 0);
  int count;

  /**
   * Returns the bytes that some rows of a vector take, with their padding. Once that is known to
   * exceed the limit, it may stop and return any number above the limit; then nothing can be
   * written.
   */
  final long measure(Vector vector, int[] rows, int count, long limit) {
    this.vector = vector;
    this.rows = rows;
    this.count = count;
    lengths = withRoom(lengths, count);
    return count == 0 ? 0 : findLengths(limit);
  }

  /** Writes each value that was last measured, and is not null, at its position. */
  final void write(byte[] out, int[] positions) {
    if (count > 0) {
      writeValues(out, positions);
    }
  }

  abstract long findLengths(long limit);

  abstract void writeValues(byte[] out, int[] positions);

  static int padded(int length) {
    return (length + 7) & ~7;
  }

  static long padded(long length) {
    return (length + 7) & ~7L;
  }

  /** The array, or a new one if it is too short. */
  static int[] withRoom(int[] scratch, int count) {
    return count <= scratch.length
        ? scratch
        : new int[Math.max(count, scratch.length + scratch.length / 2)];
  }

  static void putWord(byte[] out, int position, long word) {
    Platform.putLong(out, (long) BYTE_ARRAY_OFFSET + position, word);
  }

  static long word(byte[] bytes, int position) {
    return Platform.getLong(bytes, (long) BYTE_ARRAY_OFFSET + position);
  }

  /** Sets one of the null bits that start at a position. */
  static void setBit(byte[] out, int bits, int index) {
    int position = bits + (index >>> 6) * Long.BYTES;
    putWord(out, position, word(out, position) | 1L << index);
  }

  /** Fills a slot with a value's length and its distance from the start of its struct or array. */
  static void putSlot(byte[] out, int slot, int offset, int length) {
    putWord(out, slot, (long) offset << 32 | length);
  }
}
