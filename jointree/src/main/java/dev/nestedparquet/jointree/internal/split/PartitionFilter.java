package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.join.FileBinding;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Tests files by the filters of a scan that read nothing but their partition columns. */
public final class PartitionFilter implements Predicate<DataFile> {
  private final List<ScanTerm> conjuncts;
  private final Map<Map<String, Constant>, Boolean> verdicts = new HashMap<>();

  public PartitionFilter(List<ScanTerm> filters) {
    // One that can fail waits for a row, since a filter before it may guard it.
    conjuncts =
        filters.stream()
            .flatMap(filter -> Call.conjuncts(filter).stream())
            .filter(filter -> !filter.canFail())
            .toList();
  }

  /** False if no row of the file can pass. */
  @Override
  public boolean test(DataFile file) {
    return file.partition().isEmpty()
        || verdicts.computeIfAbsent(
            file.partition(),
            values -> conjuncts.stream().allMatch(filter -> mayPass(filter, values)));
  }

  private static boolean mayPass(ScanTerm filter, Map<String, Constant> values) {
    if (filter.columns().stream()
        .anyMatch(column -> FileBinding.constant(column, values) == null)) {
      return true;
    }
    Program program =
        new Program(
            (column, out) ->
                count ->
                    out.set(
                        0,
                        Objects.requireNonNull(FileBinding.constant(column, values)).repeat(1),
                        0),
            1);
    Vector result = program.add(filter);
    program.run(1);
    return !result.nulls()[0] && result.values()[0] != 0;
  }
}
