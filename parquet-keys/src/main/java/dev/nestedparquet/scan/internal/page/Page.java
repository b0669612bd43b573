package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.decode.LegacyLevels;
import dev.nestedparquet.scan.internal.decode.SingularLevels;
import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.schema.internal.Leaf;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;

/** A decompressed data page of either version, cut into its levels and its values. */
public final class Page {
  private final PageLocation location;
  private final Slice repetitions;
  private final Slice definitions;
  private Slice rest;

  /** The array behind the slices. */
  final byte[] buffer;

  /** Where the values are, if the array has only the levels. */
  final @Nullable GiantPage giant;

  /** The readers that are on this page. */
  int users;

  Page(Leaf leaf, PageLocation location, byte[] buffer) {
    this(leaf, location, buffer, location.header().getUncompressed_page_size(), null);
  }

  Page(Leaf leaf, PageLocation location, GiantPage giant) {
    this(leaf, location, giant.levels(), giant.levelBytes(), giant);
  }

  private Page(
      Leaf leaf, PageLocation location, byte[] buffer, int size, @Nullable GiantPage giant) {
    this.giant = giant;
    this.location = location;
    this.buffer = buffer;
    rest = new Slice(buffer, 0, size);
    Slice stored;
    if (location.header().getType() == PageType.DATA_PAGE) {
      DataPageHeader header = location.header().getData_page_header();
      stored = levelsV1(header.getRepetition_level_encoding(), leaf.storedMaxRepetition());
      definitions = levelsV1(header.getDefinition_level_encoding(), leaf.maxDefinition());
    } else {
      DataPageHeaderV2 header = location.header().getData_page_header_v2();
      stored = take(header.getRepetition_levels_byte_length());
      definitions = take(header.getDefinition_levels_byte_length());
    }
    repetitions =
        leaf.singularLevels().isEmpty()
            ? stored
            : SingularLevels.remove(stored, leaf, location.slots());
  }

  static Encoding encodingOf(PageLocation location) {
    return location.header().getType() == PageType.DATA_PAGE
        ? location.header().getData_page_header().getEncoding()
        : location.header().getData_page_header_v2().getEncoding();
  }

  public PageLocation location() {
    return location;
  }

  public boolean holds(long slot) {
    return location.holds(slot);
  }

  public Encoding encoding() {
    return encodingOf(location);
  }

  public Slice repetitions() {
    return repetitions;
  }

  public Slice definitions() {
    return definitions;
  }

  public Slice values() {
    return rest;
  }

  private Slice levelsV1(Encoding encoding, int maxLevel) {
    if (maxLevel == 0) {
      return Slice.EMPTY;
    }
    if (encoding == Encoding.BIT_PACKED) {
      long bits = (long) location.slots() * HybridDecoder.widthOf(maxLevel);
      return LegacyLevels.toHybrid(take((bits + 7) / 8), maxLevel, location.slots());
    }
    if (encoding != Encoding.RLE) {
      throw new CorruptDataException("levels cannot have the encoding " + encoding);
    }
    Slice levels = rest.lengthPrefixed();
    rest = rest.after(Integer.BYTES + (long) levels.length());
    return levels;
  }

  private Slice take(long length) {
    Slice taken = rest.first(length);
    rest = rest.after(length);
    return taken;
  }
}
