package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Tests the rows of a batch. If the condition reads one column, and that comes from a dictionary,
 * each entry is tested once, and rows only look their verdict up.
 */
public final class Condition {
  private static final int DICTIONARY_BATCH = 1024;

  private final ScanTerm expression;
  private final Program program;
  private final Vector result;
  private final byte[] verdicts;

  /** The step that reads the only column, and its vector, if entries may be tested. */
  private @Nullable Step read;

  private @Nullable Vector column;
  private @Nullable Vector testedDictionary;
  private byte[] entryVerdicts = {};

  public Condition(ScanTerm expression, ColumnSource columns, int batchSize) {
    this.expression = expression;
    this.verdicts = new byte[batchSize];
    ColumnSource holdingBack =
        (only, out) -> {
          read = columns.bind(only, out);
          column = out;
          return count -> {};
        };
    program = new Program(testsEntries(expression) ? holdingBack : columns, batchSize);
    result = program.add(expression);
  }

  /** Whether an expression may be evaluated for dictionary entries that no row has. */
  public static boolean testsEntries(ScanTerm expression) {
    return expression.columns().size() == 1
        && !(expression.columns().iterator().next() instanceof ScanColumn.ListValue)
        && !expression.canFail();
  }

  /** For each entry of a dictionary of the only column, 1 if the condition is true, else 0. */
  public static byte[] testEntries(ScanTerm expression, Vector dictionary) {
    int size = dictionary.capacity();
    int[] entries = new int[Math.min(size, DICTIONARY_BATCH)];
    Program program =
        new Program((only, out) -> count -> out.gather(dictionary, entries, count), entries.length);
    Vector result = program.add(expression);
    byte[] verdicts = new byte[size];
    for (int first = 0; first < size; first += entries.length) {
      int count = Math.min(entries.length, size - first);
      for (int i = 0; i < count; i++) {
        entries[i] = first + i;
      }
      program.run(count);
      toVerdicts(result, count, verdicts, first);
    }
    return verdicts;
  }

  /** For each row of the current batch, 1 if the condition is true, else 0. */
  public byte[] test(int count) {
    if (read != null && column != null) {
      read.run(count);
      Vector dictionary = column.dictionary();
      if (dictionary != null) {
        lookUp(verdictsOf(dictionary), column.ids(), count);
        return verdicts;
      }
    }
    program.run(count);
    toVerdicts(result, count, verdicts, 0);
    return verdicts;
  }

  private byte[] verdictsOf(Vector dictionary) {
    if (dictionary != testedDictionary) {
      entryVerdicts = testEntries(expression, dictionary);
      testedDictionary = dictionary;
    }
    return entryVerdicts;
  }

  private void lookUp(byte[] byEntry, int[] ids, int count) {
    for (int i = 0; i < count; i++) {
      verdicts[i] = byEntry[ids[i]];
    }
  }

  private static void toVerdicts(Vector result, int count, byte[] out, int offset) {
    long[] values = result.values();
    for (int i = 0; i < count; i++) {
      out[offset + i] = (byte) values[i];
    }
    if (result.mayHaveNulls()) {
      boolean[] nulls = result.nulls();
      for (int i = 0; i < count; i++) {
        out[offset + i] = nulls[i] ? 0 : out[offset + i];
      }
    }
  }
}
