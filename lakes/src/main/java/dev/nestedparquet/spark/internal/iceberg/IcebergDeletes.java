package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.jointree.internal.split.Deletes;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.BaseDeleteLoader;
import org.apache.iceberg.data.DeleteFilter;
import org.apache.iceberg.data.DeleteLoader;
import org.apache.iceberg.data.IdentityPartitionConverters;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.deletes.DeleteCounter;
import org.apache.iceberg.deletes.PositionDeleteIndex;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.spark.SparkExecutorCache;
import org.apache.iceberg.types.Types.NestedField;
import org.apache.iceberg.util.PartitionUtil;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/**
 * The deleted records of a task's file, found by Iceberg's own readers. Position deletes and
 * deletion vectors list them. For equality deletes, the key columns of the file are read first.
 */
@SuppressWarnings("AvoidCommonTypeNames")
record IcebergDeletes(FileScanTask task, IcebergAccess access) implements Deletes {
  /** The column with an id, which may have been dropped since; nothing for a nested field. */
  static Optional<NestedField> column(Table table, int id) {
    return Optional.ofNullable(table.schema().asStruct().field(id))
        .or(
            () ->
                Optional.ofNullable(Schema.indexFields(table.schemas().values()).get(id))
                    .filter(
                        field ->
                            table.schemas().values().stream()
                                .anyMatch(schema -> schema.asStruct().field(id) != null)));
  }

  @Override
  public LongPredicate load(long from, long to) throws IOException {
    Filter filter = new Filter(task, access);
    PositionDeleteIndex listed =
        Objects.requireNonNullElse(filter.deletedRowPositions(), PositionDeleteIndex.empty());
    if (!filter.hasEqDeletes()) {
      return listed::isDeleted;
    }
    Roaring64Bitmap matched = new Roaring64Bitmap();
    try (CloseableIterable<Record> keys = read(filter.requiredSchema(), from, to)) {
      filter.findEqualityDeleteRows(keys).forEach(row -> matched.addLong(row.get(0, Long.class)));
    }
    return record -> listed.isDeleted(record) || matched.contains(record);
  }

  private CloseableIterable<Record> read(Schema columns, long from, long to) {
    return FormatModelRegistry.<Record, Object>readBuilder(
            FileFormat.PARQUET, Record.class, access.io().value().newInputFile(task.file()))
        .project(columns)
        .idToConstant(
            PartitionUtil.constantsMap(task, IdentityPartitionConverters::convertConstant))
        .withNameMapping(IcebergColumns.nameMapping(access.table().value()))
        .split(from, to - from)
        .reuseContainers()
        .build();
  }

  /** A file may hold several deletion vectors, each at its own offset. */
  private List<String> identity() {
    return task.deletes().stream()
        .map(file -> file.location() + "@" + file.contentOffset())
        .toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IcebergDeletes deletes && identity().equals(deletes.identity());
  }

  @Override
  public int hashCode() {
    return identity().hashCode();
  }

  /** Tests records that have their position first, and then the key columns. */
  private static final class Filter extends DeleteFilter<Record> {
    private final IcebergAccess access;
    private final InternalRecordWrapper wrapper;

    Filter(FileScanTask task, IcebergAccess access) {
      super(
          task.file().location(),
          task.deletes(),
          id -> column(access.table().value(), id).orElseThrow(),
          new Schema(MetadataColumns.ROW_POSITION),
          new DeleteCounter(),
          true);
      this.access = access;
      this.wrapper = new InternalRecordWrapper(requiredSchema().asStruct());
    }

    @Override
    protected StructLike asStructLike(Record record) {
      return wrapper.wrap(record);
    }

    @Override
    protected InputFile getInputFile(String location) {
      return access.io().value().newInputFile(location);
    }

    @Override
    protected InputFile loadInputFile(DeleteFile file) {
      return access.io().value().newInputFile(file);
    }

    /**
     * Many data files share a delete file, so it goes into Iceberg's cache on the executor. An
     * entry has its keys in the types that they were read as, and matches no row once one is
     * promoted. So ours are kept by those types, apart from the entries of Iceberg's reader.
     */
    @Override
    protected DeleteLoader newDeleteLoader() {
      SparkExecutorCache cache = access.cachesDeletes() ? SparkExecutorCache.getOrCreate() : null;
      if (cache == null) {
        return super.newDeleteLoader();
      }
      return new CachingLoader(cache);
    }

    private final class CachingLoader extends BaseDeleteLoader {
      private final SparkExecutorCache cache;
      private final String columns = requiredSchema().asStruct().toString();

      CachingLoader(SparkExecutorCache cache) {
        super(Filter.this::loadInputFile);
        this.cache = cache;
      }

      @Override
      protected boolean canCache(long size) {
        return size < cache.maxEntrySize();
      }

      @Override
      protected <V> V getOrLoad(String key, Supplier<V> loader, long size) {
        return cache.getOrLoad(access.table().value().name(), columns + key, loader, size);
      }
    }
  }
}
