package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.file.ReadBuffer;
import dev.nestedparquet.scan.internal.file.Thrift;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** Finds a chunk's pages by going from header to header, no further than needed. */
final class PageDirectory {
  private final ReadBuffer input;
  private final long chunkSlots;
  private final long end;
  private final List<PageLocation> pages = new ArrayList<>();
  private @Nullable PageLocation dictionary;
  private long nextHeader;
  private long nextSlot;
  private int lastLength;

  PageDirectory(ReadBuffer input, ChunkInfo chunk) {
    this.input = input;
    this.chunkSlots = chunk.slots();
    this.nextHeader = chunk.offset();
    this.end = chunk.offset() + chunk.length();
  }

  PageLocation pageOf(long slot) {
    if (slot < 0 || slot >= chunkSlots) {
      throw new CorruptDataException(
          "it has %d entries, but the levels of another column call for entry %d"
              .formatted(chunkSlots, slot + 1));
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
    return pages.get(low);
  }

  PageLocation page(int index) {
    while (pages.size() <= index) {
      readHeader();
    }
    return pages.get(index);
  }

  PageLocation dictionary() {
    page(0);
    if (dictionary == null) {
      throw new CorruptDataException("a page refers to a dictionary, but the column has none");
    }
    return dictionary;
  }

  /** The data pages whose headers were read. */
  int pagesSeen() {
    return pages.size();
  }

  private void readHeader() {
    if (nextHeader >= end) {
      throw new CorruptDataException(
          "its pages hold %d entries, but the footer claims %d".formatted(nextSlot, chunkSlots));
    }
    ReadBuffer.HeaderStream stream = input.headerAt(nextHeader, lastLength);
    PageHeader header;
    try {
      header = Thrift.read(new PageHeader(), stream, end - nextHeader);
    } catch (IOException e) {
      throw new CorruptDataException("the page header at offset " + nextHeader + " is damaged", e);
    }
    long body = stream.position();
    lastLength = header.getCompressed_page_size();
    if (lastLength < 0 || lastLength > end - body) {
      throw new CorruptDataException(
          "the page at offset %d claims %d bytes, more than its column has"
              .formatted(nextHeader, lastLength));
    }
    nextHeader = body + lastLength;
    if (!isComplete(header)) {
      throw new CorruptDataException(
          "the header of the page at offset " + body + " does not fit its type");
    }
    switch (header.getType()) {
      case DATA_PAGE -> add(header, body, header.getData_page_header().getNum_values());
      case DATA_PAGE_V2 -> add(header, body, header.getData_page_header_v2().getNum_values());
      case DICTIONARY_PAGE -> {
        if (dictionary != null || !pages.isEmpty()) {
          throw new CorruptDataException("a dictionary page is not the column's first page");
        }
        dictionary = new PageLocation(-1, header, body, 0, 0);
      }
      case INDEX_PAGE -> {}
    }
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
