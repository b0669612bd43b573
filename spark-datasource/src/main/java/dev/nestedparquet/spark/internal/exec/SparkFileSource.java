package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.join.Part;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.TableEntry;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Literal$;
import org.apache.spark.sql.catalyst.plans.QueryPlan;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.datasources.FileFormat$;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.FileScanRDD;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The files of one of Spark's own scans. That scan lists them, prunes them and deals them out to
 * tasks, so the partitions are the very same; only the reading is ours.
 */
public final class SparkFileSource implements ScanSource {
  /**
   * What a table format adds to Spark's listing.
   *
   * @param skipsBy conditions on the data, which it holds against its statistics of each file
   * @param entries what it says about each file
   */
  public record Listing(List<Expression> skipsBy, Function<PartitionedFile, TableEntry> entries) {
    public static final Listing PLAIN = new Listing(List.of(), file -> TableEntry.NONE);
  }

  private final FileSourceScanExec scan;
  private final FileSet files;
  private final Split.Ranges ranges;
  private final Listing listing;

  /** Takes how a task reads the byte range of a file that Spark gives it. */
  public SparkFileSource(
      FileSourceScanExec scan, FileSet files, Split.Ranges ranges, Listing listing) {
    this.scan = scan;
    this.files = files;
    this.ranges = ranges;
    this.listing = listing;
  }

  /** The conditions of a scan that are on partition columns or on the files' metadata alone. */
  public static List<Expression> fileFilters(FileSourceScanExec scan) {
    AttributeSet metadata =
        AttributeSet.apply(
            Scala.seq(List.<Expression>copyOf(Scala.list(scan.fileConstantMetadataColumns()))));
    return Stream.concat(
            Scala.list(scan.partitionFilters()).stream(),
            Scala.list(scan.dataFilters()).stream()
                .filter(
                    filter ->
                        filter.references().nonEmpty() && filter.references().subsetOf(metadata)))
        .toList();
  }

  /**
   * The name under which a file holds one field of {@code _metadata} among its partition values.
   */
  public static String metadataName(Attribute field) {
    return FileFormat$.MODULE$.METADATA_NAME() + "." + field.name();
  }

  @Override
  public FileSet files() {
    return files;
  }

  @Override
  public Partitioning partitioning() {
    return scan.outputPartitioning();
  }

  @Override
  public List<Task> tasks(
      ScanPlan plan, List<Expression> fileFilters, Map<String, SQLMetric> metrics) {
    int partitionFilters = scan.partitionFilters().size();
    HadoopFsRelation table = scan.relation();
    List<Expression> dataFilters = new ArrayList<>(listing.skipsBy());
    dataFilters.addAll(fileFilters.subList(partitionFilters, fileFilters.size()));
    FileSourceScanExec lister =
        Plans.copyWith(
            scan,
            Map.of(
                "relation",
                table.copy(
                    table.location(),
                    table.partitionSchema(),
                    table.dataSchema(),
                    table.bucketSpec(),
                    new ListingOnly(table.fileFormat()),
                    table.options(),
                    table.sparkSession()),
                "partitionFilters",
                Scala.seq(fileFilters.subList(0, partitionFilters)),
                "dataFilters",
                Scala.seq(dataFilters)));
    List<FilePartition> partitions = Scala.list(((FileScanRDD) lister.inputRDD()).filePartitions());
    for (String name : SparkMetrics.OF_LISTING) {
      Option<SQLMetric> measured = lister.metrics().get(name);
      if (measured.isDefined()) {
        SparkMetrics.named(metrics, name).set(measured.get().value());
      }
    }
    Map<InternalRow, Map<String, Constant>> folders = new HashMap<>();
    return partitions.stream().map(partition -> task(partition, folders)).toList();
  }

  private Task task(FilePartition partition, Map<InternalRow, Map<String, Constant>> folders) {
    List<Split.Piece> pieces = new ArrayList<>();
    for (PartitionedFile file : partition.files()) {
      Map<String, Constant> values =
          folders.computeIfAbsent(
              file.partitionValues(),
              row -> SparkTypes.constants(scan.relation().partitionSchema(), row));
      DataFile listed =
          new DataFile(
              0,
              location(file),
              file.fileSize(),
              DataFile.UNPINNED,
              withMetadata(values, file),
              listing.entries().apply(file));
      pieces.add(
          new Split.Piece(
              listed, null, new Part(file.start(), file.start() + file.length(), file.fileSize())));
    }
    return new FilePartitionTask(
        new Split(partition.index(), pieces, ranges),
        Arrays.stream(partition.files()).map(PartitionedFile::urlEncodedPath).toList(),
        List.of(partition.preferredLocations()));
  }

  /** Most paths need no decoding, which would cost more than all the rest of planning a file. */
  private static String location(PartitionedFile file) {
    String url = file.urlEncodedPath();
    return url.contains("%") ? file.toPath().toString() : url.replace(":///", ":/");
  }

  private Map<String, Constant> withMetadata(
      Map<String, Constant> partition, PartitionedFile file) {
    if (scan.fileConstantMetadataColumns().isEmpty()) {
      return partition;
    }
    Map<String, Constant> values = new HashMap<>(partition);
    for (Attribute field : Scala.list(scan.fileConstantMetadataColumns())) {
      Literal value = Literal$.MODULE$.apply(metadata(field.name(), file));
      values.put(
          metadataName(field),
          SparkTypes.constant(SparkTypes.toScalar(field.dataType()).orElseThrow(), value.value()));
    }
    return values;
  }

  /** A format either computes a field, or its listing has attached the value to the file. */
  private @Nullable Object metadata(String field, PartitionedFile file) {
    var extractors = scan.relation().fileFormat().fileConstantMetadataExtractors();
    return extractors.contains(field)
        ? extractors.apply(field).apply(file)
        : Scala.javaMap(file.otherConstantMetadataColumnValues()).get(field);
  }

  private List<Object> identity() {
    return List.of(
        scan.relation(),
        scan.requiredSchema(),
        scan.optionalBucketSet(),
        scan.optionalNumCoalescedBuckets(),
        scan.bucketedScan(),
        ranges,
        QueryPlan.normalizePredicates(
            Scala.seq(listing.skipsBy()),
            org.apache.spark.sql.catalyst.expressions.package$.MODULE$.AttributeSeq(
                scan.output())));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SparkFileSource source && identity().equals(source.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  /** The table's name, or else its first path. */
  public static String name(FileSourceScanExec scan) {
    return scan.tableIdentifier().isDefined()
        ? scan.tableIdentifier().get().unquotedString()
        : scan.relation().location().rootPaths().take(1).mkString();
  }

  @Override
  public String toString() {
    return name(scan);
  }
}
