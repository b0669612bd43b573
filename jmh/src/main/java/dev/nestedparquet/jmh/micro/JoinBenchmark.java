package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.jointree.Term;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The merge joins, for each joined row, on one thread: records with two lists of four. */
@Warmup(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class JoinBenchmark extends Micro {
  private static final int LENGTH = 4;

  private final Path file =
      Path.of(System.getProperty("java.io.tmpdir"), UUID.randomUUID() + ".parquet");

  @Setup
  public void write() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 id; repeated int32 a; repeated int32 b; }");
    Random random = new Random(1);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      for (int record = 0; record < VALUES; record++) {
        Group group = new SimpleGroup(schema).append("id", record);
        for (int i = 0; i < LENGTH; i++) {
          group.append("a", random.nextInt(1000)).append("b", random.nextInt(1000));
        }
        writer.write(group);
      }
    }
  }

  @TearDown
  public void delete() throws IOException {
    Files.delete(file);
  }

  @Benchmark
  @OperationsPerInvocation(VALUES * LENGTH)
  public boolean oneNode() throws IOException {
    return sum("a", "a.value");
  }

  @Benchmark
  @OperationsPerInvocation(VALUES * LENGTH)
  public boolean withParent() throws IOException {
    return sum("a", "a.value", "id");
  }

  @Benchmark
  @OperationsPerInvocation(VALUES * LENGTH * LENGTH)
  public boolean withSibling() throws IOException {
    return sum("a, b", "a.value", "b.value");
  }

  private boolean sum(String nodes, String... columns) throws IOException {
    Aggregate[] sums =
        Stream.of(columns).map(Term::column).map(Aggregate::sum).toArray(Aggregate[]::new);
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader =
            NestedFiles.open(file).flatten(nodes).aggregate(sums).threads(1).read(allocator)) {
      return reader.loadNextBatch();
    }
  }
}
