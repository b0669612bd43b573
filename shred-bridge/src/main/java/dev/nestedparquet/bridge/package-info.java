/**
 * Runs programs of the query language on Spark. {@link dev.nestedparquet.bridge.Nrc} starts one.
 */
@NullMarked
package dev.nestedparquet.bridge;

import org.jspecify.annotations.NullMarked;
