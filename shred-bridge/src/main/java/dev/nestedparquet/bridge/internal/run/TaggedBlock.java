package dev.nestedparquet.bridge.internal.run;

import java.io.Serializable;

/** A block of one of several tables that travel together. It is no record, for Kryo's sake. */
final class TaggedBlock implements Serializable {
  private static final long serialVersionUID = 1;

  private final int tag;
  private final Block block;

  TaggedBlock(int tag, Block block) {
    this.tag = tag;
    this.block = block;
  }

  /** A tag that says something without rows. */
  static TaggedBlock signal(int tag) {
    return new TaggedBlock(tag, new Block.Builder().build());
  }

  int tag() {
    return tag;
  }

  Block block() {
    return block;
  }
}
