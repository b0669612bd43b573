package dev.nestedparquet.schema;

import java.util.ArrayList;
import java.util.List;

/** Reads comma-separated {@link FieldPath}s. White space around a name is no part of it. */
final class PathParser {
  private final String text;
  private int at;

  PathParser(String text) {
    this.text = text;
  }

  List<FieldPath> paths() {
    if (text.isBlank()) {
      return List.of();
    }
    List<FieldPath> paths = new ArrayList<>();
    do {
      List<String> names = new ArrayList<>();
      do {
        names.add(accept('`') ? quotedName() : plainName());
      } while (accept('.'));
      paths.add(new FieldPath(names));
    } while (accept(','));
    if (at < text.length()) {
      throw expected("a dot or a comma");
    }
    return List.copyOf(paths);
  }

  private String plainName() {
    int start = at;
    while (at < text.length() && ".,`".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    if (at == start) {
      throw expected("a name");
    }
    return text.substring(start, at).strip();
  }

  private String quotedName() {
    StringBuilder name = new StringBuilder();
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == '`') {
        if (!text.startsWith("`", at)) {
          return name.toString();
        }
        at++;
      }
      name.append(next);
    }
    throw expected("a closing backtick");
  }

  private boolean accept(char wanted) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean found = at < text.length() && text.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private NestedParquetException expected(String what) {
    return new NestedParquetException(
        "Bad path '%s': expected %s at character %d.".formatted(text, what, at + 1));
  }
}
