package dev.nestedparquet.jmh;

import java.io.IOException;

/** Files that a query reads, and that are made before anything is timed. */
interface Generated {
  /** Only the files that Spark writes start the session. */
  void generateIfMissing(Session session) throws IOException;
}
