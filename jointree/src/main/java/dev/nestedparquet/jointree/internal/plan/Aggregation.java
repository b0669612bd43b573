package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Groups the rows of a reader whose columns are the keys, then each call's argument.
 *
 * @param streams whether a last column follows that never falls, and has one value in each group;
 *     whenever it rises, all groups so far are finished
 */
public record Aggregation(
    List<FieldType> keyTypes, List<AggregateCall> calls, boolean streams, Mode mode)
    implements Serializable {

  /** What the consumer does with the groups. */
  public enum Mode {
    /**
     * It aggregates them again, so a group may come in several rows. That bounds the table, and
     * lets a sum start anew before it outgrows its type: overflow is the consumer's.
     */
    PARTIAL,
    /** It needs each group once. A sum that outgrows its type fails. */
    COMPLETE
  }

  public List<FieldType> resultTypes() {
    return Stream.concat(keyTypes.stream(), calls.stream().map(AggregateCall::fieldType)).toList();
  }

  /** The aggregation that combines this one's results from several splits, if those are scalars. */
  public Aggregation merging() {
    return new Aggregation(
        keyTypes, calls.stream().map(AggregateCall::merging).toList(), false, mode);
  }
}
