package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Gives the batches of another reader in slices, for a program with a function that may turn a
 * short value into a huge one, of which Spark would hold one at a time. So slices start small, and
 * grow for as long as the results stay small.
 */
final class SlicedReader implements BatchReader {
  private static final int FIRST_ROWS = 4;
  private static final int GROWTH = 4;
  private static final long TARGET_BYTES = 4 << 20;

  private final BatchReader input;
  private final Map<Integer, Vector> slices = new HashMap<>();
  private final Set<Integer> filled = new HashSet<>();
  private int limit;
  private int[] rows = {};
  private int size;
  private int end;
  private int count;

  SlicedReader(BatchReader input, List<ScanTerm> terms) {
    this.input = input;
    limit = terms.stream().anyMatch(ScanTerm::mayGrow) ? FIRST_ROWS : Integer.MAX_VALUE;
  }

  /** Sizes the next slice by how many bytes the program made of this one. */
  void adapt(long bytes) {
    long fitting = TARGET_BYTES * count / Math.max(1, bytes);
    long grown = Math.max(limit, (long) GROWTH * count);
    limit = (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.min(fitting, grown)));
  }

  @Override
  public int next() {
    if (end == size) {
      size = input.next();
      end = 0;
    }
    count = Math.min(limit, size - end);
    if (count < size) {
      rows = IntStream.range(end, end + count).toArray();
      filled.clear();
    }
    end += count;
    return count;
  }

  @Override
  public Vector column(int index) {
    Vector whole = input.column(index);
    if (count == size) {
      return whole;
    }
    Vector slice = slices.computeIfAbsent(index, unused -> new Vector(whole.fieldType(), count));
    if (filled.add(index)) {
      slice.gather(whole, rows, count);
    }
    return slice;
  }

  @Override
  public void close() {
    input.close();
  }
}
