package dev.nestedparquet.scan.internal.page;

import org.apache.parquet.format.PageHeader;

/**
 * A page whose header was read.
 *
 * @param index its place among the chunk's data pages
 * @param body the file offset after the header
 * @param firstSlot the slots in the chunk's earlier pages
 */
public record PageLocation(int index, PageHeader header, long body, long firstSlot, int slots) {
  public long endSlot() {
    return firstSlot + slots;
  }

  boolean holds(long slot) {
    return slot >= firstSlot && slot < endSlot();
  }
}
