/** Program text: decoding, parsing, the syntax tree, and errors that point into the source. */
@NullMarked
package dev.nestedparquet.nrc.internal.syntax;

import org.jspecify.annotations.NullMarked;
