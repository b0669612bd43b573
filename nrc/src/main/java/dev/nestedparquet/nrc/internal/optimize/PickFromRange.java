package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.Map;

/**
 * Replaces a range whose index must equal some value by a test that the value lies in the range.
 * The value is then computed for rows with an empty range too, so it must be one that cannot fail.
 */
final class PickFromRange {
  private PickFromRange() {}

  /** A plan with the same rows under these conditions; the range itself if none of them applies. */
  static Plan apply(Plan.Range range, List<RowTerm> conditions) {
    Column index = range.index();
    for (RowTerm condition : conditions) {
      int side = RowTerms.isEquality(condition) ? condition.arguments().indexOf(index) : -1;
      if (side >= 0
          && !RowTerms.canFail(condition)
          && FlatPlans.covers(range.input(), condition.arguments().get(1 - side))) {
        RowTerm value = condition.arguments().get(1 - side);
        List<RowTerm> within =
            List.of(
                RowTerms.test(Builtin.LESS, value, range.count()),
                RowTerms.test(Builtin.GREATER_OR_EQUAL, value, RowTerms.integer(0)));
        return FlatPlans.extend(FlatPlans.filter(range.input(), within), Map.of(index, value));
      }
    }
    return range;
  }
}
