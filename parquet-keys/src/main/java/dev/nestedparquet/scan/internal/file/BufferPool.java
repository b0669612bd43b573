package dev.nestedparquet.scan.internal.file;

import java.util.ArrayList;
import java.util.List;

/** Byte arrays that one task reuses from row group to row group. */
public final class BufferPool {
  private static final int MAX_IDLE_BYTES = 64 << 20;

  private final List<byte[]> idle = new ArrayList<>();
  private long idleBytes;

  /** An array of at least this length, with any content. */
  public byte[] take(int length) {
    for (int i = idle.size() - 1; i >= 0; i--) {
      int available = idle.get(i).length;
      if (available >= length && available / 4 <= length) {
        idleBytes -= available;
        return idle.remove(i);
      }
    }
    // Pages of one column differ a little in size; the slack lets one array serve them all.
    return new byte[(int) Math.min(Integer.MAX_VALUE - 8, length + Math.min(length / 8L, 1 << 18))];
  }

  public void giveBack(byte[] buffer) {
    if (buffer.length > 0 && idleBytes + buffer.length <= MAX_IDLE_BYTES) {
      idle.add(buffer);
      idleBytes += buffer.length;
    }
  }
}
