package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.FileSourceOptions;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PythonUDF;
import org.apache.spark.sql.catalyst.expressions.ScalarSubquery;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetUtils;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.streaming.runtime.MetadataLogFileIndex;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.internal.SessionState;
import org.apache.spark.sql.types.DecimalType;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** A table of Spark's own Parquet reader, of which our scan gives the very same rows. */
final class ParquetTable {
  /** Other listings belong to table formats, which may hide rows or rename columns. */
  private static final Set<Class<?>> PLAIN_LISTINGS =
      Set.of(InMemoryFileIndex.class, CatalogFileIndex.class, MetadataLogFileIndex.class);

  private static final String NULL_STRUCTS =
      "spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing";
  private static final String DECRYPTION = "parquet.crypto.factory.class";

  private final HadoopFsRelation relation;
  private final AttributeSet partitionColumns;
  private final List<Expression> partitionFilters;

  /** Whether Spark reads this leaf from Parquet, in any way. */
  static boolean isParquet(LogicalPlan leaf) {
    if (leaf instanceof DataSourceV2Relation relation) {
      return relation.table()
          instanceof org.apache.spark.sql.execution.datasources.v2.parquet.ParquetTable;
    }
    return leaf instanceof LogicalRelation logical
        && logical.relation() instanceof HadoopFsRelation files
        && files.fileFormat() instanceof ParquetFileFormat;
  }

  /** The table's name, or else its first path. */
  static String name(LogicalPlan leaf) {
    if (leaf instanceof LogicalRelation logical
        && logical.relation() instanceof HadoopFsRelation files) {
      return logical.catalogTable().isDefined()
          ? logical.catalogTable().get().identifier().unquotedString()
          : files.location().rootPaths().take(1).mkString();
    }
    return leaf instanceof DataSourceV2Relation relation ? relation.name() : "a cached relation";
  }

  /**
   * The table at the bottom of a pipeline.
   *
   * @throws Declined if Spark does something in reading it that the scan does not
   */
  ParquetTable(Pipeline pipeline) {
    if (!(pipeline.leaf() instanceof LogicalRelation leaf)) {
      throw new Declined(
          pipeline.leaf() instanceof InMemoryRelation
              ? "its rows come from the cache"
              : "spark.sql.sources.useV1SourceList does not list parquet");
    }
    relation = (HadoopFsRelation) leaf.relation();
    requirePlainTable(leaf);
    requirePlainReading();
    partitionColumns =
        AttributeSet.apply(
            Scala.seq(
                Scala.list(leaf.output()).stream()
                    .filter(column -> isPartitionColumn(column.name()))
                    .map(Expression.class::cast)
                    .toList()));
    List<Expression> filters =
        pipeline.operators().get(0) instanceof Filter filter
            ? Catalyst.conjuncts(filter.condition())
            : List.of();
    partitionFilters = partitionFilters(filters, leaf);
  }

  /** Whether every row of the files that are listed meets this conjunct. */
  boolean isMetByListing(Expression conjunct) {
    return partitionFilters.stream().anyMatch(conjunct::semanticEquals);
  }

  /** The files, from the table's own listing. */
  FileSet files() {
    try {
      return FileSet.of(
          relation.sparkSession(),
          Scala.list(
              relation.location().listFiles(Scala.seq(partitionFilters), Scala.seq(List.of()))),
          relation.dataSchema(),
          relation.partitionSchema(),
          CollectionConverters.asJava(relation.options()));
    } catch (NestedParquetException refusal) {
      throw new Declined("the scan does not read the table: " + refusal.getMessage());
    }
  }

  private void requirePlainTable(LogicalRelation leaf) {
    if (relation.fileFormat().getClass() != ParquetFileFormat.class) {
      throw new Declined("its format is " + relation.fileFormat().getClass().getName());
    }
    if (!PLAIN_LISTINGS.contains(relation.location().getClass())) {
      throw new Declined("its files are listed by " + relation.location().getClass().getName());
    }
    if (relation.bucketSpec().isDefined()) {
      throw new Declined("the table is bucketed");
    }
    if (leaf.output().size() != relation.schema().size()) {
      throw new Declined("the query reads the files' metadata column");
    }
    if (ResolveDefaultColumns.hasExistenceDefaultValues(leaf.schema())) {
      throw new Declined("a column has a default value for the files that lack it");
    }
  }

  private void requirePlainReading() {
    SessionState session = relation.sparkSession().sessionState();
    SQLConf conf = session.conf();
    if (conf.parquetFieldIdReadEnabled() && ParquetUtils.hasFieldIds(relation.dataSchema())) {
      throw new Declined("its columns are matched by field id");
    }
    if (new FileSourceOptions(relation.options()).ignoreCorruptFiles()) {
      throw new Declined("corrupt files are ignored, and each reader stops at another row of one");
    }
    if (Boolean.parseBoolean(conf.getConfString(NULL_STRUCTS, "false"))) {
      throw new Declined(NULL_STRUCTS + " is true");
    }
    if (!(conf.parquetVectorizedReaderEnabled()
            && conf.parquetVectorizedReaderNestedColumnEnabled())
        && relation.dataSchema().existsRecursively(DecimalType.class::isInstance)) {
      throw new Declined("without its vectorized reader, Spark rounds decimals to fit the schema");
    }
    if (relation.options().contains(DECRYPTION)
        || conf.contains(DECRYPTION)
        || relation.sparkSession().sparkContext().hadoopConfiguration().get(DECRYPTION) != null) {
      throw new Declined("the files may be encrypted");
    }
  }

  /** What Spark itself would prune partitions by while planning. */
  private List<Expression> partitionFilters(List<Expression> filters, LogicalRelation leaf) {
    List<Expression> usable = new ArrayList<>();
    for (Expression filter : filters) {
      if (filter.exists(ScalarSubquery.class::isInstance)
          && filter.references().exists(partitionColumns::contains)) {
        throw new Declined("a subquery chooses its partitions");
      }
      if (!SubqueryExpression.hasSubquery(filter) && !filter.exists(PythonUDF.class::isInstance)) {
        usable.add(filter);
      }
    }
    // A filter may spell a column in another case than the table does.
    Map<ExprId, Expression> columns = new HashMap<>();
    Scala.list(leaf.output()).forEach(column -> columns.put(column.exprId(), column));
    Seq<Expression> named =
        Scala.seq(usable.stream().map(filter -> Catalyst.substitute(filter, columns)).toList());
    return Scala.list(
        DataSourceUtils.getPartitionFiltersAndDataFilters(relation.partitionSchema(), named)._1());
  }

  boolean isPartitionColumn(String name) {
    return Arrays.asList(relation.partitionSchema().fieldNames()).contains(name);
  }
}
