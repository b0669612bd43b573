package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.decode.DeltaPrefixDecoder;
import dev.nestedparquet.scan.internal.decode.Dictionaries;
import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.WriterFault;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one column chunk, by slot. A slot is one entry of the column: a value, a null, or
 * the placeholder of a null or empty list. Several readers may be on the chunk; a page that they
 * share is decompressed once.
 */
public final class ColumnPages {
  private final String place;
  private final Leaf leaf;
  private final ChunkInfo info;
  private final BufferPool pool;
  private final PageDirectory directory;
  private final PageLoader loader;
  private final List<Page> loaded = new ArrayList<>();
  private final BitSet everLoaded = new BitSet();
  private final Map<ScalarType, Vector> dictionaries = new HashMap<>();
  private final CarriedPrefixes carried = new CarriedPrefixes();
  private @Nullable Slice dictionaryPage;

  /** Errors name {@code place}: the file, the row group and the column. */
  public ColumnPages(String place, Leaf leaf, ChunkInfo info, ChunkInput input, BufferPool pool) {
    this.place = place;
    this.leaf = leaf;
    this.info = info;
    this.pool = pool;
    this.directory = new PageDirectory(input, leaf, info);
    this.loader = new PageLoader(input, pool, info.metadata());
  }

  public Leaf leaf() {
    return leaf;
  }

  public long slots() {
    return info.slots();
  }

  /** Moves a reader from its page, if it has one, to the page that holds a slot. */
  public Page move(@Nullable Page from, long slot) {
    if (from != null) {
      if (from.holds(slot)) {
        return from;
      }
      if (--from.users == 0) {
        loaded.remove(from);
        pool.giveBack(from.buffer);
      }
    }
    Page page = loaded.stream().filter(p -> p.holds(slot)).findAny().orElseGet(() -> load(slot));
    page.users++;
    return page;
  }

  /** Finds pages by this map from now on, if it tells their slots. */
  public void use(PageMap map) {
    directory.use(map);
  }

  /** The index of the data page that holds a slot. At most headers are read. */
  public int pageOf(long slot) {
    return directory.indexOf(slot);
  }

  /** The slots before a data page. At most headers are read. */
  public long firstSlotOf(int page) {
    return directory.firstSlot(page);
  }

  /** The slots of a data page. At most headers are read. */
  public long slotsOf(int page) {
    return directory.slots(page);
  }

  /**
   * For each level down to the column's own, the slots that start before the page in which a slot
   * of one level starts. Null unless a map tells that.
   */
  public long @Nullable [] slotsBeforePageOf(int level, long slot) {
    return directory.slotsBeforePageOf(level, slot);
  }

  /** The data page with this index. Only headers are read. */
  PageLocation locatePage(int index) {
    return directory.page(index);
  }

  /** Starts on the values of a page that has no dictionary. */
  public ValueDecoder values(Page page) {
    if (page.giant != null) {
      return page.giant.values();
    }
    ValueDecoder decoder = ValueDecoder.start(leaf, page.encoding(), page.values());
    return decoder instanceof DeltaPrefixDecoder
            && info.faults().contains(WriterFault.CARRIED_PREFIXES)
        ? new DeltaPrefixDecoder(leaf, page.values(), carried.into(page.location(), this))
        : decoder;
  }

  /** The dictionary's entries, and one more that is null. */
  public Vector dictionary(ScalarType type) {
    int entries = directory.dictionary().header().getDictionary_page_header().getNum_values();
    return dictionaries.computeIfAbsent(
        type, wanted -> Dictionaries.decode(leaf, dictionaryPage(), entries, wanted));
  }

  /** The error to throw for anything that went wrong while reading this chunk. */
  public NestedParquetException failure(RuntimeException cause) {
    return cause instanceof NestedParquetException worded ? worded : ReadFailures.of(place, cause);
  }

  /** The data pages that were decompressed. */
  public int pagesRead() {
    return everLoaded.cardinality();
  }

  public int pagesSeen() {
    return directory.pagesSeen();
  }

  public void release() {
    loaded.forEach(page -> pool.giveBack(page.buffer));
    loaded.clear();
  }

  private Page load(long slot) {
    if (everLoaded.isEmpty() && directory.startsWithDictionary()) {
      // Take the dictionary while the input is still near it.
      dictionaryPage();
    }
    PageLocation location = directory.page(directory.indexOf(slot));
    Page page = loader.loadData(leaf, location);
    loaded.add(page);
    everLoaded.set(location.index());
    return page;
  }

  /** Its array never returns to the pool, since vectors borrow it. */
  private Slice dictionaryPage() {
    if (dictionaryPage == null) {
      PageLocation location = directory.dictionary();
      dictionaryPage =
          new Slice(loader.load(location), 0, location.header().getUncompressed_page_size());
    }
    return dictionaryPage;
  }
}
