package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.internal.FileSchema;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.Serializable;
import java.util.List;

/**
 * All that a footer says about one row group: enough to read it without the footer.
 *
 * @param earlierRecords those of the file's earlier row groups
 */
public record RowGroupInfo(
    int index,
    long records,
    long earlierRecords,
    FileSchema schema,
    WriterTraits writer,
    List<ChunkInfo> chunks)
    implements Serializable {
  public ChunkInfo chunk(Leaf leaf) {
    return chunks.get(leaf.index());
  }

  /** What errors call one of its columns. */
  public String place(FileSource file, Leaf leaf) {
    return "%s, row group %d, column %s".formatted(file.name(), index, leaf.path());
  }

  /** The bytes that it takes in the file. */
  public long length() {
    return chunks.stream().mapToLong(chunk -> Math.max(0, chunk.length())).sum();
  }
}
