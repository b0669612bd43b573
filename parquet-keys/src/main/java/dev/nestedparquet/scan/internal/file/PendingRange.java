package dev.nestedparquet.scan.internal.file;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A range of a file that was asked for, and may still be on its way. */
record PendingRange(ByteRange range, RangeRequest request) {
  /** The buffer has an array, and the range from its index 0 on. */
  ByteBuffer await() throws IOException {
    return request.await(range);
  }
}
