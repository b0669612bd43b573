/**
 * Bulk decoders. Each has one contract: start on a page, read n values into an array, skip n. The
 * decoder is chosen per page, never per value.
 */
@NullMarked
package dev.nestedparquet.scan.internal.decode;

import org.jspecify.annotations.NullMarked;
