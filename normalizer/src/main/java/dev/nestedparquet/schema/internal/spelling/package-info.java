/** Finds the name that a user may have meant. It depends on no other package of ours. */
@NullMarked
package dev.nestedparquet.schema.internal.spelling;

import org.jspecify.annotations.NullMarked;
