package dev.nestedparquet.jointree.internal.join;

import org.jspecify.annotations.Nullable;

/** Jumps over the records that cannot give a row, so that their pages are not even decompressed. */
final class SkippingSource extends ForwardingSource {
  private final ChainSource chain;
  private final RecordRanges ranges;
  private final @Nullable Lookahead lookahead;
  private boolean dry;

  /**
   * Wraps a chain, or the filters on its ancestors.
   *
   * @param ranges the records that the page indexes allow
   * @param lookahead over the same filters; it is asked only after they dropped a whole batch, so
   *     that filters which keep many rows do not pay for it
   */
  SkippingSource(
      RowSource input, ChainSource chain, RecordRanges ranges, @Nullable Lookahead lookahead) {
    super(input);
    this.chain = chain;
    this.ranges = ranges;
    this.lookahead = lookahead;
    chain.countRecords();
  }

  @Override
  public int next() {
    long wanted = ranges.firstFrom(Math.max(0, chain.lastRecord()));
    if (dry && lookahead != null && wanted != RecordRanges.NO_RECORD) {
      wanted = lookahead.firstFrom(wanted);
    }
    chain.skipTo(wanted);
    int count = input.next();
    dry = count == 0;
    return count;
  }
}
