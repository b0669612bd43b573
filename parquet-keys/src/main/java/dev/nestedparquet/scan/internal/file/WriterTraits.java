package dev.nestedparquet.scan.internal.file;

import dev.nestedparquet.schema.internal.Leaf;
import java.io.Serializable;
import java.util.List;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;

/**
 * What a footer says about how its file was written.
 *
 * @param typeOrdered for each column, whether its statistics use the order of its logical type
 */
public record WriterTraits(List<Boolean> typeOrdered) implements Serializable {
  static WriterTraits of(FileMetaData metadata) {
    List<ColumnOrder> orders =
        metadata.isSetColumn_orders() ? metadata.getColumn_orders() : List.of();
    return new WriterTraits(orders.stream().map(ColumnOrder::isSetTYPE_ORDER).toList());
  }

  public boolean isTypeOrdered(Leaf leaf) {
    return leaf.index() < typeOrdered.size() && typeOrdered.get(leaf.index());
  }
}
