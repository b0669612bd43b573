package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps the rows of another reader that meet a condition on its columns. */
public final class FilteringReader implements BatchReader {
  private final SlicedReader input;
  private final Program program;
  private final Vector verdicts;
  private final Map<Integer, Vector> kept = new HashMap<>();
  private final Set<Integer> gathered = new HashSet<>();
  private int[] rows = {};
  private int tested;
  private int count;

  public FilteringReader(BatchReader input, ScanTerm condition) {
    this.input = new SlicedReader(input, List.of(condition));
    program = Program.over(this.input);
    verdicts = program.add(condition);
  }

  @Override
  public int next() {
    gathered.clear();
    do {
      tested = input.next();
      count = tested == 0 ? 0 : select();
    } while (count == 0 && tested > 0);
    return count;
  }

  private int select() {
    program.run(tested);
    input.adapt(program.externalBytes());
    rows = rows.length < tested ? new int[tested] : rows;
    long[] values = verdicts.values();
    boolean[] nulls = verdicts.nulls();
    int size = 0;
    for (int i = 0; i < tested; i++) {
      rows[size] = i;
      size += nulls[i] ? 0 : (int) values[i];
    }
    return size;
  }

  /** Only the columns that are asked for are gathered. */
  @Override
  public Vector column(int index) {
    Vector all = input.column(index);
    if (count == tested) {
      return all;
    }
    Vector some = kept.computeIfAbsent(index, unused -> new Vector(all.fieldType(), count));
    if (gathered.add(index)) {
      some.gather(all, rows, count);
    }
    return some;
  }

  @Override
  public void close() {
    input.close();
  }
}
