package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.io.Serializable;
import java.util.List;

/** The rows of a small relation, by their keys. Equal tables have equal rows. */
public interface LookupTable extends Serializable {
  /**
   * The step that fills a vector with what the keys of each row find. Into a vector of structs it
   * puts the only such row, or else null; into one of lists, all of them. A null finds nothing.
   */
  Step bind(List<Vector> keys, Vector out);
}
