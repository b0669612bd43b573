package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.file.Thrift;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** Finds a chunk's pages by its map, or else by going from header to header as far as needed. */
final class PageDirectory {
  private final ChunkInput input;
  private final int level;
  private final long chunkSlots;
  private final long end;
  private final List<PageLocation> pages = new ArrayList<>();
  private @Nullable PageLocation dictionary;
  private long nextHeader;
  private long nextSlot;
  private int lastLength;

  private @Nullable PageMap map;
  private final Map<Integer, PageLocation> mapped = new HashMap<>();

  PageDirectory(ChunkInput input, Leaf leaf, ChunkInfo chunk) {
    this.input = input;
    this.level = leaf.maxRepetition();
    this.chunkSlots = chunk.slots();
    this.nextHeader = chunk.offset();
    this.end = chunk.offset() + chunk.length();
  }

  void use(PageMap pageMap) {
    map = pageMap.knowsSlots() ? pageMap : null;
  }

  /** For each level, the slots before the page where one of a level starts; null without a map. */
  long @Nullable [] slotsBeforePageOf(int ofLevel, long slot) {
    return map == null ? null : map.slotsBefore(map.pageOf(ofLevel, slot));
  }

  /** The index of the page that holds a slot. */
  int indexOf(long slot) {
    if (slot < 0 || slot >= chunkSlots) {
      throw new CorruptDataException(
          "it has %d entries, but the levels of another column call for entry %d"
              .formatted(chunkSlots, slot + 1));
    }
    if (map != null) {
      return map.pageOf(level, slot);
    }
    while (nextSlot <= slot) {
      readHeader();
    }
    int low = 0;
    for (int high = pages.size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (pages.get(middle).endSlot() <= slot) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  long firstSlot(int index) {
    return map == null ? page(index).firstSlot() : map.firstSlot(index);
  }

  long slots(int index) {
    return map == null ? page(index).slots() : map.firstSlot(index + 1) - map.firstSlot(index);
  }

  PageLocation page(int index) {
    PageMap known = map;
    if (known != null) {
      return mapped.computeIfAbsent(index, unused -> readMapped(known, index));
    }
    while (pages.size() <= index) {
      readHeader();
    }
    return pages.get(index);
  }

  boolean startsWithDictionary() {
    return map == null
        ? ChunkInfo.isDictionary(Page.encodingOf(page(indexOf(0))))
        : map.hasDictionary() && findDictionary() != null;
  }

  private @Nullable PageLocation findDictionary() {
    while (dictionary == null && pages.isEmpty()) {
      readHeader();
    }
    return dictionary;
  }

  PageLocation dictionary() {
    PageLocation found = findDictionary();
    if (found == null) {
      throw new CorruptDataException("a page refers to a dictionary, but the column has none");
    }
    return found;
  }

  /** The data pages whose headers were read. */
  int pagesSeen() {
    return Math.max(pages.size(), mapped.size());
  }

  private PageLocation readMapped(PageMap known, int index) {
    ByteRange bytes = known.page(index);
    // A header is only read for its page, so one request gets both.
    input.require(bytes.start(), bytes.size());
    ChunkInput.HeaderStream stream = input.headerAt(bytes.start(), 0);
    PageHeader header = parse(stream);
    if (stream.position() + header.getCompressed_page_size() != bytes.end()
        || slotsOf(header) != slots(index)) {
      throw new CorruptDataException(
          "the page at offset " + bytes.start() + " is not the one that its index describes");
    }
    return new PageLocation(index, header, stream.position(), firstSlot(index), slotsOf(header));
  }

  private void readHeader() {
    if (nextHeader >= end) {
      throw new CorruptDataException(
          "its pages hold %d entries, but the footer claims %d".formatted(nextSlot, chunkSlots));
    }
    ChunkInput.HeaderStream stream = input.headerAt(nextHeader, lastLength);
    PageHeader header = parse(stream);
    long body = stream.position();
    lastLength = header.getCompressed_page_size();
    nextHeader = body + lastLength;
    switch (header.getType()) {
      case DATA_PAGE, DATA_PAGE_V2 -> add(header, body, slotsOf(header));
      case DICTIONARY_PAGE -> {
        if (dictionary != null || !pages.isEmpty()) {
          throw new CorruptDataException("a dictionary page is not the column's first page");
        }
        dictionary = new PageLocation(-1, header, body, 0, 0);
      }
      case INDEX_PAGE -> {}
    }
  }

  private PageHeader parse(ChunkInput.HeaderStream stream) {
    long offset = stream.position();
    PageHeader header;
    try {
      header = Thrift.read(new PageHeader(), stream, end - offset);
    } catch (IOException e) {
      throw new CorruptDataException("the page header at offset " + offset + " is damaged", e);
    }
    int length = header.getCompressed_page_size();
    if (length < 0 || length > end - stream.position()) {
      throw new CorruptDataException(
          "the page at offset %d claims %d bytes, more than its column has"
              .formatted(offset, length));
    }
    if (!isComplete(header)) {
      throw new CorruptDataException(
          "the header of the page at offset " + stream.position() + " does not fit its type");
    }
    return header;
  }

  private static int slotsOf(PageHeader header) {
    return switch (header.getType()) {
      case DATA_PAGE -> header.getData_page_header().getNum_values();
      case DATA_PAGE_V2 -> header.getData_page_header_v2().getNum_values();
      case DICTIONARY_PAGE, INDEX_PAGE -> 0;
    };
  }

  private static boolean isComplete(PageHeader header) {
    return switch (header.getType()) {
      case DATA_PAGE -> header.isSetData_page_header();
      case DATA_PAGE_V2 -> header.isSetData_page_header_v2();
      case DICTIONARY_PAGE -> header.isSetDictionary_page_header();
      case INDEX_PAGE -> true;
    };
  }

  private void add(PageHeader header, long body, int slots) {
    if (slots < 0 || slots > chunkSlots - nextSlot) {
      throw new CorruptDataException(
          "its pages hold more than the " + chunkSlots + " entries that the footer claims");
    }
    pages.add(new PageLocation(pages.size(), header, body, nextSlot, slots));
    nextSlot += slots;
  }
}
