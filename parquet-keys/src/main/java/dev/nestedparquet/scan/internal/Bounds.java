package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * The least and greatest value of each of some pages, or of one chunk. A bound may lie outside the
 * true values, as a truncated string does. Where {@code least} is null, nothing is known. NaN is
 * never within bounds, and may occur anywhere.
 */
public record Bounds(Vector least, Vector greatest) {
  public int size() {
    return least.capacity();
  }
}
