package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.NodeScan;

/** The rows of a nested node, from a {@link NodeScan}. */
final class NodeSource implements ChainSource {
  private final NodeScan scan;
  private final long records;
  private final long driverSlots;

  /** The records that a jump must pass to be worth its cost. */
  private final double leastJump;

  /** The first record that is still wanted. */
  private long wanted;

  NodeSource(NodeScan scan, long records, long driverSlots, int leastRowsJumped) {
    this.scan = scan;
    this.records = records;
    this.driverSlots = driverSlots;
    this.leastJump = (double) leastRowsJumped * records / driverSlots;
  }

  @Override
  public long[] slots(Occurrence occurrence) {
    return scan.slots(occurrence.level());
  }

  @Override
  public long[] positions(Occurrence occurrence) {
    return scan.positions(occurrence.level());
  }

  @Override
  public long[] definitions(Occurrence occurrence) {
    return scan.definitions();
  }

  @Override
  public boolean isSorted(Occurrence occurrence) {
    return true;
  }

  @Override
  public int next() {
    // Skipping may count through levels, which refills the lanes; so it waits until now.
    if (wanted >= records || wanted - scan.lastRecord() > leastJump) {
      scan.skipToRecord(wanted);
    }
    return scan.hasNext() ? scan.next() : END;
  }

  @Override
  public void retain(int[] rows, int count) {
    scan.retain(rows, count);
  }

  @Override
  public void skipTo(long record) {
    wanted = Math.max(wanted, record);
  }

  @Override
  public Runnable mark() {
    NodeScan.Mark mark = scan.mark();
    return () -> {
      scan.reset(mark);
      wanted = 0;
    };
  }

  @Override
  public void countRecords() {
    scan.countRecords();
  }

  @Override
  public long lastRecord() {
    return scan.lastRecord();
  }

  @Override
  public void restrictToRecords(Part part) {
    scan.restrictToRecords(part.first(records), part.end(records));
  }

  @Override
  public void restrictToRows(Part part) {
    scan.restrictToSlots(part.first(driverSlots), part.end(driverSlots));
  }
}
