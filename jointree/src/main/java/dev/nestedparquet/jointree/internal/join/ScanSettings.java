package dev.nestedparquet.jointree.internal.join;

import java.io.Serializable;

/**
 * How a scan runs. No setting changes its rows or keys.
 *
 * @param batchSize the most rows in a batch
 * @param skipping whether row groups, pages and records that cannot pass the filters are skipped
 * @param columnBytes about the most memory that the strings or lists of one column take in a batch;
 *     a single value may take more
 */
public record ScanSettings(int batchSize, boolean skipping, int columnBytes)
    implements Serializable {
  private static final int COLUMN_BYTES = 4 << 20;

  public static final ScanSettings DEFAULT = new ScanSettings(2048, true);

  public ScanSettings(int batchSize, boolean skipping) {
    this(batchSize, skipping, COLUMN_BYTES);
  }
}
