package dev.nestedparquet.jointree.internal.join;

import java.io.Serializable;

/**
 * How a scan runs. No setting changes its rows or keys.
 *
 * @param batchSize the most rows in a batch
 * @param skipping whether row groups, pages and records that cannot pass the filters are skipped
 * @param columnBytes about the most memory that the strings or lists of one column take in a batch;
 *     a single value may take more
 * @param readAheadBytes about the most that a task holds of a remote file ahead of its decoders
 */
public record ScanSettings(int batchSize, boolean skipping, int columnBytes, int readAheadBytes)
    implements Serializable {
  private static final int COLUMN_BYTES = 4 << 20;
  private static final int MIN_READ_AHEAD = 8 << 20;
  private static final int MAX_READ_AHEAD = 64 << 20;

  public static final ScanSettings DEFAULT = new ScanSettings(2048, true);

  public ScanSettings(int batchSize, boolean skipping) {
    this(batchSize, skipping, COLUMN_BYTES);
  }

  public ScanSettings(int batchSize, boolean skipping, int columnBytes) {
    this(batchSize, skipping, columnBytes, MAX_READ_AHEAD);
  }

  /** The bytes to read ahead in this JVM, where all cores together get an eighth of the heap. */
  int affordableReadAhead() {
    Runtime jvm = Runtime.getRuntime();
    long share = jvm.maxMemory() / 8 / jvm.availableProcessors();
    return (int) Math.min(readAheadBytes, Math.max(MIN_READ_AHEAD, share));
  }
}
