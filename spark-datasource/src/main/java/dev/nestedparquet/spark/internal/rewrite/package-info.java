/**
 * Optimizer rules that move a query's own {@code explode}s, list functions and key joins into the
 * scan. Each gives exactly the rows of the plan that it replaces, or leaves the plan alone and says
 * why.
 */
@NullMarked
package dev.nestedparquet.spark.internal.rewrite;

import org.jspecify.annotations.NullMarked;
