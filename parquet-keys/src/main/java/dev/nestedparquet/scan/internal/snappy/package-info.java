/**
 * What the Snappy libraries do not offer: a loop that is tuned to pages of numbers, and the reading
 * of a stream from its middle. Whatever is unusual or damaged is left to the library.
 */
@NullMarked
package dev.nestedparquet.scan.internal.snappy;

import org.jspecify.annotations.NullMarked;
