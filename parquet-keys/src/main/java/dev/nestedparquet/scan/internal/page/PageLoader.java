package dev.nestedparquet.scan.internal.page;

import dev.nestedparquet.scan.internal.decode.Slice;
import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.file.ChunkInput;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;

/** Reads a page's bytes, checks them, and decompresses them. */
final class PageLoader {
  private final ChunkInput input;
  private final BufferPool pool;
  private final Decompressor chunkCodec;

  PageLoader(ChunkInput input, BufferPool pool, CompressionCodec codec) {
    this.input = input;
    this.pool = pool;
    this.chunkCodec = new Decompressor(codec);
  }

  /** The page's bytes, at the start of a padded array from the pool. */
  byte[] load(PageLocation page) {
    PageHeader header = page.header();
    int length = header.getCompressed_page_size();
    int size = header.getUncompressed_page_size();
    // A V2 page leaves its levels uncompressed, and may leave its values so too.
    long levels = 0;
    Decompressor codec = chunkCodec;
    if (header.getType() == PageType.DATA_PAGE_V2) {
      DataPageHeaderV2 v2 = header.getData_page_header_v2();
      levels = (long) v2.getRepetition_levels_byte_length() + v2.getDefinition_levels_byte_length();
      codec = v2.isIs_compressed() ? codec : new Decompressor(CompressionCodec.UNCOMPRESSED);
    }
    if (levels < 0 || levels > Math.min(length, size) || !codec.canExpand(length, size)) {
      throw new CorruptDataException(
          "the page at offset %d has impossible sizes".formatted(page.body()));
    }
    int from = input.require(page.body(), length);
    verifyChecksum(page, from);
    int plain = (int) levels;
    try {
      codec.verifySize(input.bytes(), from + plain, length - plain, size - plain);
      byte[] out = pool.take(size + Slice.PADDING);
      System.arraycopy(input.bytes(), from, out, 0, plain);
      if (size > plain) {
        codec.decompress(input.bytes(), from + plain, length - plain, out, plain, size - plain);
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
