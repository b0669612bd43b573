package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.snappy.SnappyBlocks;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/** Reads a page's bytes, checks them, and decompresses them. */
final class PageLoader {
  private final ChunkInput input;
  private final BufferPool pool;
  private final ColumnMetaData chunk;
  private final Decompressor chunkCodec;

  PageLoader(ChunkInput input, BufferPool pool, ColumnMetaData chunk) {
    this.input = input;
    this.pool = pool;
    this.chunk = chunk;
    this.chunkCodec = new Decompressor(chunk.getCodec(), chunk.getType());
  }

  Page loadData(Leaf leaf, PageLocation page) {
    if (!GiantPage.suits(leaf, chunk, page.header())) {
      return new Page(leaf, page, load(page));
    }
    int length = page.header().getCompressed_page_size();
    int size = page.header().getUncompressed_page_size();
    int from = fetch(page);
    byte[] in = input.handOver();
    SnappyBlocks blocks = new SnappyBlocks(in, from, length, size);
    return new Page(leaf, page, new GiantPage(leaf, size, blocks, () -> expand(page, in, from)));
  }

  /** The page's bytes, at the start of a padded array from the pool. */
  byte[] load(PageLocation page) {
    int from = fetch(page);
    return expand(page, input.bytes(), from);
  }

  /** Reads and checks the stored bytes, and returns where they start in the input's array. */
  private int fetch(PageLocation page) {
    PageHeader header = page.header();
    int length = header.getCompressed_page_size();
    int size = header.getUncompressed_page_size();
    long levels = plainLevels(header);
    if (levels < 0 || levels > Math.min(length, size) || !codec(header).canExpand(length, size)) {
      throw new CorruptDataException(
          "the page at offset %d has impossible sizes".formatted(page.body()));
    }
    int from = input.require(page.body(), length);
    verifyChecksum(page, from);
    return from;
  }

  /** A V2 page leaves its levels uncompressed. */
  private static long plainLevels(PageHeader header) {
    if (header.getType() != PageType.DATA_PAGE_V2) {
      return 0;
    }
    DataPageHeaderV2 v2 = header.getData_page_header_v2();
    return (long) v2.getRepetition_levels_byte_length() + v2.getDefinition_levels_byte_length();
  }

  /** A V2 page may leave its values uncompressed too. */
  private Decompressor codec(PageHeader header) {
    return header.getType() == PageType.DATA_PAGE_V2
            && !header.getData_page_header_v2().isIs_compressed()
        ? new Decompressor(CompressionCodec.UNCOMPRESSED, chunk.getType())
        : chunkCodec;
  }

  private byte[] expand(PageLocation page, byte[] in, int from) {
    PageHeader header = page.header();
    int length = header.getCompressed_page_size();
    int size = header.getUncompressed_page_size();
    int plain = (int) plainLevels(header);
    Decompressor codec = codec(header);
    try {
      codec.verifySize(in, from + plain, length - plain, size - plain);
      byte[] out = pool.take(size + Slice.PADDING);
      System.arraycopy(in, from, out, 0, plain);
      if (size > plain) {
        codec.decompress(in, from + plain, length - plain, out, plain, size - plain);
      }
      return out;
    } catch (IOException | RuntimeException e) {
      // Each codec has exceptions of its own for bad input.
      throw new CorruptDataException(
          "the page at offset "
              + page.body()
              + " does not decompress to the "
              + size
              + " bytes it claims",
          e);
    }
  }

  private void verifyChecksum(PageLocation page, int from) {
    if (page.header().isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(input.bytes(), from, page.header().getCompressed_page_size());
      if ((int) checksum.getValue() != page.header().getCrc()) {
        throw new CorruptDataException("the page at offset " + page.body() + " fails its checksum");
      }
    }
  }
}
