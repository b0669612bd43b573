package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.eval.Step;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Computes expressions over the columns of another reader. */
public final class ProjectingReader implements BatchReader {
  private final BatchReader input;
  private final List<ScanColumn> columns;
  private final Program program;

  /** By output, the input's column that it is, or -1 if it is computed. */
  private final int[] sources;

  private final Map<Integer, Vector> computed = new HashMap<>();

  /**
   * Reads batches of at most {@code batchSize} rows.
   *
   * @param columns what stands in the outputs for each of the input's columns
   */
  public ProjectingReader(
      BatchReader input, List<ScanColumn> columns, List<ScanTerm> outputs, int batchSize) {
    this.input = input;
    this.columns = columns;
    program = new Program(this::bind, batchSize);
    sources = outputs.stream().mapToInt(columns::indexOf).toArray();
    for (int i = 0; i < sources.length; i++) {
      if (sources[i] < 0) {
        computed.put(i, program.add(outputs.get(i)));
      }
    }
  }

  private Step bind(ScanColumn column, Vector out) {
    int index = columns.indexOf(column);
    return count -> out.share(input.column(index));
  }

  @Override
  public int next() {
    int count = input.next();
    if (count > 0) {
      program.run(count);
    }
    return count;
  }

  @Override
  public Vector column(int index) {
    return sources[index] < 0
        ? Objects.requireNonNull(computed.get(index))
        : input.column(sources[index]);
  }

  @Override
  public void close() {
    input.close();
  }
}
