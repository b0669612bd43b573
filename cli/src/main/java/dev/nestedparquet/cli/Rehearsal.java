package dev.nestedparquet.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.util.Utils;

/** Runs typical commands, so that bin/npq can archive the classes that they load. */
final class Rehearsal {
  private static final String QUERY =
      """
      SELECT u.name, count(*) AS posts, round(avg(length(p.text)), 1) AS length, max(n.likes) AS likes
      FROM users u
      JOIN (SELECT userId, count(posts.comments.likes.value) AS likes FROM nested('%s') GROUP BY 1) n
        ON n.userId = u.userId
      LATERAL VIEW explode(u.posts) AS p
      WHERE p.text LIKE '%%a%%' AND u.userId BETWEEN 1 AND 9
      GROUP BY 1 ORDER BY 2 DESC
      """;

  private static final String PROGRAM =
      "select (name := u.name, posts := (select (text := p.text) from p in u.posts)) from u in Users"
          + " where count(u.posts) > 0";

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    // Spark deletes this folder when the JVM ends.
    Path folder = Utils.createTempDir(System.getProperty("java.io.tmpdir"), "npq").toPath();
    String users = folder.resolve("users.parquet").toString();
    String program = Files.writeString(folder.resolve("program.nrc"), PROGRAM).toString();
    run("generate", "users", folder.toString());
    run("sql", QUERY.formatted(users), "--table=users=" + users);
    run("run", program, "--input=Users=" + users, "--format=json");
    System.exit(0);
  }

  private static void run(String... command) {
    int status = new Npq(OutputStream.nullOutputStream(), System.err).run(command);
    if (status != 0) {
      System.exit(status);
    }
  }
}
