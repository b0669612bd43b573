package dev.nestedparquet.jointree.internal.split;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder on any file system. It is a value, and prints as its path. */
public interface Folder {
  String name();

  /** Null for the root of the file system. */
  @Nullable Folder parent();

  boolean hasSubfolder(String name) throws IOException;

  /** The names in a subfolder that exists. */
  List<String> list(String subfolder) throws IOException;

  /** Whether a request is so slow that it pays to send several at once. */
  boolean isRemote();
}
