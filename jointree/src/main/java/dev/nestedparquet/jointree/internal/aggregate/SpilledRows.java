package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Rows that wait in a file. All are written first, and then read once, in their order. */
final class SpilledRows implements BatchReader {
  private final MemoryBudget memory;
  private final Path file;
  private final ObjectOutputStream out;
  private @Nullable ObjectInputStream in;
  private int batches;
  private Vector[] columns = {};

  SpilledRows(MemoryBudget memory) {
    this.memory = memory;
    try {
      file = memory.newSpillFile();
      out =
          new ObjectOutputStream(
              new BufferedOutputStream(memory.encrypting(Files.newOutputStream(file))));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Writes some rows of a batch's first columns. */
  void write(BatchReader batch, int width, int[] rows, int count) {
    Vector[] copies = new Vector[width];
    for (int i = 0; i < width; i++) {
      copies[i] = new Vector(batch.column(i).fieldType(), count);
      for (int row = 0; row < count; row++) {
        copies[i].set(row, batch.column(i), rows[row]);
      }
    }
    try {
      out.writeInt(count);
      out.writeObject(copies);
      // Without this, both streams would keep every batch.
      out.reset();
    } catch (IOException e) {
      throw failure(e);
    }
    batches++;
  }

  @Override
  public int next() {
    if (batches == 0) {
      return 0;
    }
    batches--;
    try {
      if (in == null) {
        out.close();
        in =
            new ObjectInputStream(
                new BufferedInputStream(memory.decrypting(Files.newInputStream(file))));
      }
      int count = in.readInt();
      columns = (Vector[]) in.readObject();
      return count;
    } catch (IOException | ClassNotFoundException e) {
      throw failure(e);
    }
  }

  @Override
  public Vector column(int index) {
    return columns[index];
  }

  @Override
  public void close() {
    try {
      (in == null ? out : in).close();
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static NestedParquetException failure(Exception cause) {
    return new NestedParquetException(
        NestedParquetException.Code.LIMIT_EXCEEDED,
        "The groups of an aggregate do not fit in memory, and the local disk did not take them: "
            + cause.getMessage(),
        cause);
  }
}
