/**
 * End-to-end benchmarks beside the peers. A suite lists cases, each case lists how every engine
 * answers it, and each engine runs in a JVM of its own.
 */
@NullMarked
package dev.nestedparquet.jmh;

import org.jspecify.annotations.NullMarked;
