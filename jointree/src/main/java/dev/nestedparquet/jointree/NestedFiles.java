package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Relations;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.Node;
import java.nio.file.Path;
import java.util.List;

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

  private NestedFiles(PinnedFiles files) {
    this.files = files;
    this.root = Node.root(files.footer(files.files().get(0)).schema().recordType());
  }

  /**
   * Lists files, and folders with all below them. The file whose path sorts first gives the schema.
   *
   * @throws NestedParquetException if a path is missing or holds no file, or the first file is not
   *     Parquet
   */
  public static NestedFiles open(Path... paths) {
    return new NestedFiles(LocalListing.pin(List.of(paths)));
  }

  /** The root of the node tree. */
  public Node root() {
    return root;
  }

  /** All nodes, each before its children. */
  public List<Node> nodes() {
    return root.subtree();
  }

  /** One node's columns, with its keys and position. The empty path is the root's. */
  public Query node(String path) {
    Node node = root.find(FieldPath.parse(path));
    return new Query(
        files,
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
    return new Query(files, (join, keyPrefix) -> Relations.flatten(root, nodes, join, keyPrefix));
  }
}
