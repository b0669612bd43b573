package dev.nestedparquet.cli;

import java.util.Locale;

/** Counts the files and records of a data set for the {@link Progress}. */
final class GenerateStatus {
  private final int files;
  private int started;
  private String current = "";
  private long records;

  GenerateStatus(int files) {
    this.files = files;
  }

  synchronized void addRecord(String file) {
    if (!file.equals(current)) {
      current = file;
      started++;
      records = 0;
    }
    records++;
  }

  synchronized String text() {
    return started == 0
        ? "preparing"
        : String.format(Locale.ROOT, "%s (%d of %d), record %,d", current, started, files, records);
  }
}
