package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** Computes terms whose {@link TermVariable}s are the columns of another reader. */
public final class ProjectingReader implements BatchReader {
  private final SlicedReader input;
  private final Program program;
  private final List<Vector> outputs;

  public ProjectingReader(BatchReader input, List<ScanTerm> outputs) {
    this.input = new SlicedReader(input, outputs);
    program = Program.over(this.input);
    this.outputs = outputs.stream().map(program::add).toList();
  }

  @Override
  public int next() {
    int count = input.next();
    if (count > 0) {
      program.run(count);
      input.adapt(program.externalBytes());
    }
    return count;
  }

  @Override
  public Vector column(int index) {
    return outputs.get(index);
  }

  @Override
  public void close() {
    input.close();
  }
}
