package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * The least and greatest value of each of some pages, or of one chunk. A bound may lie outside the
 * true values. Where {@code least} is null, nothing is known. NaN is never within bounds, and may
 * occur anywhere.
 *
 * <p>A writer that shortens the greatest string should raise its last byte. Some only cut it, and a
 * page index has no flag to say so. Any value that starts with the greatest may therefore occur.
 */
public record Bounds(Vector least, Vector greatest) {
  public int size() {
    return least.capacity();
  }
}
