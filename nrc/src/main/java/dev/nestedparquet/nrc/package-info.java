/** What users of the query language see: its types, its errors, and Java functions for queries. */
@NullMarked
package dev.nestedparquet.nrc;

import org.jspecify.annotations.NullMarked;
