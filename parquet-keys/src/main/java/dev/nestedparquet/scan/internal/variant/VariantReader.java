package dev.nestedparquet.scan.internal.variant;

import dev.nestedparquet.scan.internal.EntryReader;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Variants;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.variant.ImmutableMetadata;
import org.apache.parquet.variant.VariantBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Reads, at chosen slots, the {@code value} that a shredded variant would have if it were stored
 * whole. The stored {@code metadata} fits it, as it names the shredded fields too.
 */
public final class VariantReader {
  private final int presentAt;
  private final ColumnPages blamed;
  private final List<EntryReader> columns;
  private final EntryReader metadata;
  private final Shredded root;
  private byte[] lastMetadata = {};
  private @Nullable ImmutableMetadata names;

  /** Reads the variant that the file has at this path. */
  public VariantReader(RowGroupReader rowGroup, FieldPath path) {
    FieldLayout layout = rowGroup.info().schema().layout(path);
    rowGroup.expect(layout.leaves());
    presentAt = layout.presentAt();
    blamed = rowGroup.pages(layout.leaves().get(0));
    Map<Leaf, EntryReader> readers = new HashMap<>();
    layout
        .leaves()
        .forEach(leaf -> readers.put(leaf, new EntryReader(rowGroup.pages(leaf), layout.level())));
    columns = List.copyOf(readers.values());
    Shredded.Columns source = new Shredded.Columns(rowGroup.info().schema(), readers);
    try {
      EntryReader stored = source.binary(path.child(Variants.METADATA));
      if (stored == null) {
        throw new CorruptDataException("the variant '" + path + "' has no metadata");
      }
      metadata = stored;
      root = new Shredded(source, path);
    } catch (CorruptDataException e) {
      throw blamed.failure(e);
    }
  }

  /** Reads slots that never decrease, until it has more than so many bytes; returns how many. */
  public int read(long[] slots, int count, Vector out, long maxBytes) {
    out.reset();
    return append(slots, count, out, 0, maxBytes);
  }

  /** Like {@link #read}, but it adds to the vector's first {@code at} values. */
  public int append(long[] slots, int count, Vector out, int at, long maxBytes) {
    out.ensureCapacity(at + count);
    long[] values = out.values();
    int before = out.storedBytes();
    for (int i = 0; i < count; i++) {
      metadata.seek(slots[i]);
      if (!metadata.reaches(presentAt)) {
        out.setNull(at + i);
      } else if (i > 0 && slots[i] == slots[i - 1]) {
        values[at + i] = values[at + i - 1];
      } else if (out.storedBytes() - before > maxBytes) {
        return i;
      } else {
        ByteBuffer whole = assemble(slots[i]);
        values[at + i] =
            out.store(whole.array(), whole.arrayOffset() + whole.position(), whole.remaining());
      }
    }
    return count;
  }

  private ByteBuffer assemble(long slot) {
    columns.forEach(column -> column.seek(slot));
    byte[] encoded = Scalars.bytes(metadata);
    try {
      if (names == null || !Arrays.equals(encoded, lastMetadata)) {
        names = new ImmutableMetadata(ByteBuffer.wrap(encoded));
        lastMetadata = encoded;
      }
      VariantBuilder builder = new VariantBuilder(names);
      root.appendTo(builder);
      return builder.encodedValue();
    } catch (NestedParquetException | CorruptDataException e) {
      throw blamed.failure(e);
    } catch (RuntimeException e) {
      // The library has exceptions of many kinds for bad bytes.
      throw blamed.failure(new CorruptDataException("a shredded variant is damaged", e));
    }
  }
}
