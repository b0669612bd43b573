package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.schema.internal.Fields;
import dev.nestedparquet.schema.internal.FileSchema;
import dev.nestedparquet.schema.internal.ReadSchema;
import dev.nestedparquet.schema.internal.SchemaMerger;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A fixed set of Parquet files. It holds no file open, and may be shared among threads. The keys of
 * all its queries agree with each other, even while a folder grows.
 *
 * <pre>{@code
 * NestedFiles users = NestedFiles.open(Path.of("users.parquet"));
 * Query comments = users.flatten("posts.comments").select("name", "posts.comments.text");
 * try (BufferAllocator allocator = new RootAllocator();
 *     ArrowReader reader = comments.read(allocator)) {
 *   while (reader.loadNextBatch()) {
 *     System.out.print(reader.getVectorSchemaRoot().contentToTSVString());
 *   }
 * }
 * }</pre>
 */
public final class NestedFiles {
  private final PinnedFiles files;
  private final Node root;

  private NestedFiles(List<Path> paths, Function<PinnedFiles, ReadSchema> inference) {
    LocalListing listing = LocalListing.of(paths);
    PinnedFiles listed = listing.pinned();
    ReadSchema schema = inference.apply(listed);
    this.files = listed.readAs(schema);
    this.root =
        Node.root(
            Fields.overlay(
                schema.recordType(), listing.partitionColumns(), listed.types().caseSensitive()));
  }

  /**
   * Lists files, and folders with all below them. The file whose path sorts first gives the schema.
   * Folders named {@code column=value} add columns to the root.
   *
   * @throws NestedParquetException if a path is missing or holds no file, or the first file is not
   *     Parquet
   */
  public static NestedFiles open(Path... paths) {
    return new NestedFiles(List.of(paths), NestedFiles::firstSchema);
  }

  /**
   * Like {@link #open}, but reads every footer, and has the fields of all files.
   *
   * @throws NestedParquetException also if no type holds a field of two files
   */
  public static NestedFiles openMerged(Path... paths) {
    return new NestedFiles(List.of(paths), NestedFiles::mergedSchema);
  }

  private static ReadSchema firstSchema(PinnedFiles files) {
    DataFile first = files.firstReadable();
    FileSchema schema = files.footer(first).schema();
    return new ReadSchema(schema.recordType(), schema.variants(), FieldIds.NONE, first.location());
  }

  private static ReadSchema mergedSchema(PinnedFiles files) {
    SchemaMerger merger = new SchemaMerger(files.types().caseSensitive());
    Set<FieldPath> variants = new HashSet<>();
    files.forEachFooter(
        (file, footer) -> {
          merger.add(file.location(), footer.schema());
          variants.addAll(footer.schema().variants());
        });
    return new ReadSchema(merger.result(), variants, FieldIds.NONE, "the merged schema");
  }

  /** The root of the node tree. */
  public Node root() {
    return root;
  }

  /** All nodes, each before its children. */
  public List<Node> nodes() {
    return root.subtree();
  }

  /**
   * One node's columns, with its keys and position. The empty path is the root's. The query may
   * also name the columns of ancestors, as in {@link #flatten}, unless the node has the name too.
   */
  public Query node(String path) {
    Node node = root.find(FieldPath.parse(path));
    return new Query(
        files,
        root,
        node,
        (join, keyPrefix) -> {
          if (join == JoinKind.OUTER) {
            throw new NestedParquetException("Only a flattening can be outer, not a single node.");
          }
          return Relations.node(node, keyPrefix);
        });
  }

  /**
   * The record, with each list on these paths replaced by its row as a struct. Several paths give
   * the product of their rows within their lowest common ancestor.
   */
  public Query flatten(String... paths) {
    List<Node> nodes = root.findAll(paths);
    return new Query(
        files, root, root, (join, keyPrefix) -> Relations.flatten(root, nodes, join, keyPrefix));
  }
}
