package dev.nestedparquet.cli;

import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.Node;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "schema", description = "Draws the tree of nodes, with their columns and types.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SchemaCommand implements Runnable {
  @ParentCommand private Npq npq;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Parquet files or folders.")
  private Path[] paths;

  @Override
  public void run() {
    Node root = NestedFiles.open(paths).root();
    line("(root)");
    drawBelow(root, "");
  }

  private void drawBelow(Node node, String indent) {
    List<Node> children = node.children();
    drawColumns(FieldPath.ROOT, node.columns(), indent + (children.isEmpty() ? "   " : "│  "));
    for (int index = 0; index < children.size(); index++) {
      boolean last = index == children.size() - 1;
      line(indent + (last ? "└─ " : "├─ ") + children.get(index).path());
      drawBelow(children.get(index), indent + (last ? "   " : "│  "));
    }
  }

  private void drawColumns(FieldPath prefix, List<Field> columns, String indent) {
    for (Field column : columns) {
      FieldPath path = prefix.child(column.name());
      if (column.type() instanceof FieldType.Struct struct) {
        drawColumns(path, struct.fields(), indent);
      } else {
        line(indent + path + ": " + column.type());
      }
    }
  }

  private void line(String text) {
    npq.out().line(TerminalText.escape(text));
  }
}
