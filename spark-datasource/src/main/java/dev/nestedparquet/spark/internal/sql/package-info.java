/** The table function {@code nested(...)}, and the analyzer rules that choose its nodes. */
@NullMarked
package dev.nestedparquet.spark.internal.sql;

import org.jspecify.annotations.NullMarked;
