package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.BIGINT;
import static dev.nestedparquet.datasets.Layout.STRING;
import static dev.nestedparquet.datasets.Layout.listOf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records of {@code samples/users.parquet}. Some lists are empty, and one is null. */
final class Users {
  private static final List<User> RECORDS =
      List.of(
          new User(
              1,
              "otter",
              List.of(2L, 3L, 4L),
              List.of(
                  new Post(
                      "Found a new mud slide",
                      List.of(new Reaction(2, "🎉"), new Reaction(3, "👍")),
                      List.of(
                          new Comment(2, "That looks fun", List.of(1L, 3L)),
                          new Comment(4, "Mind the rocks", List.of()))),
                  new Post("The river is high today", List.of(), List.of()))),
          new User(
              2,
              "heron",
              List.of(1L),
              List.of(
                  new Post(
                      "Stood still for three hours",
                      List.of(new Reaction(1, "👍")),
                      List.of(
                          new Comment(1, "Where is the fun in that?", List.of(3L, 4L, 5L)),
                          new Comment(2, "The fish", List.of(1L)),
                          new Comment(3, "Respect", List.of(2L)))))),
          new User(
              3,
              "beaver",
              List.of(1L, 2L),
              List.of(
                  new Post(
                      "The dam is finished",
                      List.of(new Reaction(1, "🎉"), new Reaction(5, "🎉")),
                      List.of(new Comment(1, "So that is why the river is high", List.of(2L)))))),
          new User(4, "newt", List.of(), List.of()),
          new User(5, "vole", List.of(4L), null));

  private Users() {}

  static List<Table<?>> tables() {
    Layout.Struct<Reaction> reaction =
        Layout.<Reaction>struct()
            .with("userId", BIGINT, Reaction::userId)
            .with("emoji", STRING, Reaction::emoji);
    Layout.Struct<Comment> comment =
        Layout.<Comment>struct()
            .with("userId", BIGINT, Comment::userId)
            .with("text", STRING, Comment::text)
            .with("likes", listOf(BIGINT), Comment::likes);
    Layout.Struct<Post> post =
        Layout.<Post>struct()
            .with("text", STRING, Post::text)
            .withList("reactions", reaction, Post::reactions)
            .withList("comments", comment, Post::comments);
    Layout.Struct<User> user =
        Layout.<User>struct()
            .with("userId", BIGINT, User::userId)
            .with("name", STRING, User::name)
            .with("followers", listOf(BIGINT), User::followers)
            .withList("posts", post, User::posts);
    return List.of(new Table<>("users", user, RECORDS));
  }

  private record User(long userId, String name, List<Long> followers, @Nullable List<Post> posts) {}

  private record Post(String text, List<Reaction> reactions, List<Comment> comments) {}

  private record Reaction(long userId, String emoji) {}

  private record Comment(long userId, String text, List<Long> likes) {}
}
