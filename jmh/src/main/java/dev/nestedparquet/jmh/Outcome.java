package dev.nestedparquet.jmh;

import org.jspecify.annotations.Nullable;

/** A cell's measurement, or else why there is none. */
record Outcome(Cell cell, @Nullable Measurement measurement, @Nullable String failure) {}
