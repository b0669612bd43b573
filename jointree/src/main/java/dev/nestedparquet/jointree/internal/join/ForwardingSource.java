package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;

/** A source that drops rows of another, in that one's own lanes. */
abstract class ForwardingSource implements RowSource {
  final RowSource input;

  ForwardingSource(RowSource input) {
    this.input = input;
  }

  @Override
  public final long[] slots(Occurrence occurrence) {
    return input.slots(occurrence);
  }

  @Override
  public final long[] positions(Occurrence occurrence) {
    return input.positions(occurrence);
  }

  @Override
  public final long[] definitions(Occurrence occurrence) {
    return input.definitions(occurrence);
  }

  @Override
  public final boolean isSorted(Occurrence occurrence) {
    return input.isSorted(occurrence);
  }

  @Override
  public final void retain(int[] rows, int count) {
    input.retain(rows, count);
  }

  @Override
  public final void skipTo(long record) {
    input.skipTo(record);
  }

  @Override
  public final Runnable mark() {
    return input.mark();
  }
}
