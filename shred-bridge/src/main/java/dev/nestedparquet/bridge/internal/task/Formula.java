package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.jointree.internal.batch.ProjectingReader;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some terms over the columns of a row. Those that are just a column cost nothing. */
final class Formula implements Serializable {
  private static final long serialVersionUID = 1;

  private record Compiled(HeldBatches input, BatchReader output, List<FieldType> types) {}

  /** For each term, its index among the input's columns followed by the computed ones. */
  private final int[] places;

  private final List<ScanTerm> computed;

  /** Each task has its own copy of a formula, and so compiles it once. */
  private transient @Nullable Compiled idle;

  Formula(List<? extends RowTerm> terms, List<Column> input, BatchTerms translator) {
    List<RowTerm> others =
        terms.stream()
            .filter(term -> !input.contains(term))
            .distinct()
            .map(RowTerm.class::cast)
            .toList();
    places = terms.stream().mapToInt(FlatPlans.<RowTerm>concat(input, others)::indexOf).toArray();
    computed = translator.request(others, input);
  }

  /** A column for each term. */
  HeldRows apply(HeldRows rows, LoopMemory memory) {
    if (computed.isEmpty()) {
      return rows.pick(places);
    }
    Compiled compiled = idle == null ? compile(rows) : idle;
    // A reader that an exception leaves halfway is not used again.
    idle = null;
    compiled.input.restart(rows);
    HeldRows values = HeldRows.read(compiled.output, compiled.types, rows.size(), memory);
    idle = compiled;
    return rows.beside(values).pick(places);
  }

  private Compiled compile(HeldRows rows) {
    HeldBatches input = new HeldBatches(rows);
    return new Compiled(
        input,
        new ProjectingReader(input, computed),
        computed.stream().map(ScanTerm::fieldType).toList());
  }

  /** The numbers of the rows where each condition is true. Each sees only those that are left. */
  static int[] select(HeldRows rows, List<Formula> conditions, LoopMemory memory) {
    int[] numbers = memory.rowNumbers(rows.size());
    Arrays.setAll(numbers, row -> row);
    int count = numbers.length;
    for (Formula condition : conditions) {
      HeldRows left = count == rows.size() ? rows : rows.take(numbers, count, memory);
      Vector verdicts = condition.apply(left, memory).column(0);
      count = 0;
      for (int i = 0; i < left.size(); i++) {
        numbers[count] = numbers[i];
        count += verdicts.nulls()[i] ? 0 : (int) verdicts.values()[i];
      }
    }
    return Arrays.copyOf(numbers, count);
  }
}
