package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The relations of another program's result.
 *
 * @param columns those of each relation, by path
 * @param relations gives the relations, and declares the keys that rise in their scans
 * @param ids identifies the rows of a relation with arrays, for use as their labels
 */
public record ShreddedInput(
    Shredding shredding,
    Map<List<String>, Type.Tuple> columns,
    Function<Localities, Map<List<String>, Dataset<Row>>> relations,
    RowIds ids)
    implements Input {
  @Override
  public Type.Bag type() {
    return shredding.type();
  }

  @Override
  public InputLayout layout() {
    return new InputLayout.Shredded(shredding, columns);
  }

  @Override
  public Translated read(Plan leaf, Localities localities) {
    Plan.Table table = (Plan.Table) leaf;
    Dataset<Row> rows = Objects.requireNonNull(relations.apply(localities).get(table.path()));
    return Translated.of(table, shredding.hasArrays(table.path()) ? ids.appendTo(rows) : rows);
  }
}
