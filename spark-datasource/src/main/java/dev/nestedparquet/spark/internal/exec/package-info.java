/**
 * Physical operators on batches: the scan, and those above it. The rewrite and programs plan the
 * same ones.
 */
@NullMarked
package dev.nestedparquet.spark.internal.exec;

import org.jspecify.annotations.NullMarked;
