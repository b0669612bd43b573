package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.schema.FieldPath;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a table format knows about one of its files, and the file itself does not tell.
 *
 * @param defaults the values of scalar fields, in case the file lacks them
 * @param deletes null if all its records count
 */
public record TableEntry(Map<FieldPath, Constant> defaults, @Nullable Deletes deletes)
    implements Serializable {
  /** That of a file which stands for itself. */
  public static final TableEntry NONE = new TableEntry(Map.of(), null);
}
