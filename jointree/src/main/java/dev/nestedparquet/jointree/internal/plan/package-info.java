/** What to read, as immutable values: relations, join trees, expressions and whole scans. */
@NullMarked
package dev.nestedparquet.jointree.internal.plan;

import org.jspecify.annotations.NullMarked;
