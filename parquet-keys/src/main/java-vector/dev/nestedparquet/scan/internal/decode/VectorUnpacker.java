package dev.nestedparquet.scan.internal.decode;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Unpacks a group in one 256-bit register: each of its eight lanes takes the four bytes that hold
 * its value, and shifts that value down.
 */
final class VectorUnpacker implements GroupUnpacker {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_256;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_256;

  /** A wider value may span five bytes. */
  private static final int MAX_WIDTH = 25;

  /**
   * By width, the byte of the group that each byte of the register takes, and each lane's shift.
   */
  private final byte[][] sources = new byte[MAX_WIDTH + 1][BYTES.length()];

  private final int[][] shifts = new int[MAX_WIDTH + 1][INTS.length()];
  private final GroupUnpacker scalar = GroupUnpacker.scalar();

  VectorUnpacker() {
    if (ByteVector.SPECIES_PREFERRED.length() < BYTES.length()) {
      throw new UnsupportedOperationException("Narrower registers would be emulated, slowly");
    }
    for (int width = 0; width <= MAX_WIDTH; width++) {
      for (int i = 0; i < BYTES.length(); i++) {
        int firstBit = i / Integer.BYTES * width;
        sources[width][i] = (byte) (firstBit / Byte.SIZE + i % Integer.BYTES);
        shifts[width][i / Integer.BYTES] = firstBit % Byte.SIZE;
      }
    }
  }

  @Override
  public void unpack(byte[] bytes, int at, int width, int[] out, int to, int groups) {
    if (width > MAX_WIDTH) {
      scalar.unpack(bytes, at, width, out, to, groups);
      return;
    }
    ByteVector source = ByteVector.fromArray(BYTES, sources[width], 0);
    IntVector shift = IntVector.fromArray(INTS, shifts[width], 0);
    int mask = (1 << width) - 1;
    for (int group = 0; group < groups; group++) {
      source
          .selectFrom(ByteVector.fromArray(BYTES, bytes, at + group * width))
          .reinterpretAsInts()
          .lanewise(VectorOperators.LSHR, shift)
          .and(mask)
          .intoArray(out, to + group * INTS.length());
    }
  }
}
