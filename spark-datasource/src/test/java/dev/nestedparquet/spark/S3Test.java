package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.spark.internal.Settings;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.gaul.s3proxy.AuthenticationType;
import org.gaul.s3proxy.S3Proxy;
import org.jclouds.ContextBuilder;
import org.jclouds.blobstore.BlobStore;
import org.jclouds.blobstore.BlobStoreContext;
import org.jclouds.blobstore.TransientApiMetadata;
import org.jclouds.blobstore.domain.Blob;
import org.jclouds.blobstore.options.GetOptions;
import org.jclouds.blobstore.util.ForwardingBlobStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Reads through S3A from an S3 server on loopback. It is compiled and run only with {@code -Ps3}.
 */
@Timeout(600)
class S3Test {
  private static final String KEY = "dummy";
  private static final String TABLE = "s3a://tables/my events";

  private static final SparkSession SPARK = TestSpark.session().newSession();
  private static BlobStoreContext store;
  private static S3Proxy server;
  private static FileSystem client;

  private static final AtomicInteger GETS = new AtomicInteger();

  /** The share of each large range that the server sends before its answer breaks off. */
  private static volatile double shareSent = 1;

  /** The largest range that is always sent whole. After a failure, S3A asks for 64 KB. */
  private static volatile int soundBytes = 64 << 10;

  /** Keeps the objects in memory, counts what it serves, and breaks off some answers. */
  private static final class Backend extends ForwardingBlobStore {
    Backend(BlobStore memory) {
      super(memory);
    }

    @Override
    public Blob getBlob(String container, String name, GetOptions options) {
      GETS.incrementAndGet();
      Blob blob = super.getBlob(container, name, options);
      long length = blob.getMetadata().getContentMetadata().getContentLength();
      if (length > soundBytes && shareSent < 1) {
        try (InputStream whole = blob.getPayload().openStream()) {
          InputStream start =
              new ByteArrayInputStream(whole.readNBytes((int) ((double) length * shareSent)));
          blob.setPayload(new SequenceInputStream(start, broken()));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        blob.getMetadata().getContentMetadata().setContentLength(length);
      }
      return blob;
    }

    private static InputStream broken() {
      return new FilterInputStream(InputStream.nullInputStream()) {
        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
          throw new IOException("the disk of the server failed");
        }
      };
    }
  }

  @BeforeAll
  static void start() throws Exception {
    System.setProperty("aws.disableEc2Metadata", "true");
    store =
        ContextBuilder.newBuilder(new TransientApiMetadata())
            .credentials(KEY, KEY)
            .build(BlobStoreContext.class);
    store.getBlobStore().createContainerInLocation(null, "tables");
    server =
        S3Proxy.builder()
            .blobStore(new Backend(store.getBlobStore()))
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.AWS_V2_OR_V4, KEY, KEY)
            .build();
    server.start();
    // With the region and the keys given, the client has no reason to ask any other address.
    Map.of(
            "endpoint", "http://127.0.0.1:" + server.getPort(),
            "endpoint.region", "us-east-1",
            "path.style.access", "true",
            "connection.ssl.enabled", "false",
            "aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key", KEY,
            "secret.key", KEY,
            "fast.upload.buffer", "array",
            "retry.limit", "1",
            "retry.interval", "10ms")
        .forEach((name, value) -> SPARK.conf().set("fs.s3a." + name, value));
    SPARK.conf().set("fs.s3a.attempts.maximum", 1);
    // Hadoop caches this client, so none is ever made with the default endpoint and credentials.
    client = new Path(TABLE).getFileSystem(SPARK.sessionState().newHadoopConf());
    SPARK
        .sql(
            """
            SELECT id, id % 2 AS n, md5(string(id)) AS name,
              transform(sequence(0, id % 9), i -> named_struct('a', xxhash64(id, i), 'b', string(id * i))) AS xs
            FROM range(0, 100000, 1, 1)
            """)
        .write()
        .option("parquet.block.size", 2 << 20)
        .option("parquet.page.size", 16 << 10)
        .partitionBy("n")
        .parquet(TABLE);
    SPARK.read().parquet(TABLE).createOrReplaceTempView("events");
  }

  @AfterAll
  static void stop() throws Exception {
    if (client != null) {
      client.close();
    }
    server.stop();
    store.close();
  }

  @AfterEach
  void mend() {
    shareSent = 1;
    soundBytes = 64 << 10;
  }

  private static Dataset<Row> query(String select, String where, boolean rewritten) {
    SPARK.conf().set(Settings.REWRITE, rewritten);
    Dataset<Row> rows =
        SPARK.sql(
            "SELECT %s FROM events LATERAL VIEW explode(xs) AS x WHERE %s"
                .formatted(select, where));
    assertThat(rows.queryExecution().sparkPlan().toString().contains("Scan nested-parquet"))
        .isEqualTo(rewritten);
    return rows;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "count(*), sum(hash(id, n, name, x)) | true",
        "id, x.b | id = 77777",
        "n, max(name), count(*) | x.a > 9000000000000000000 AND n = 1 GROUP BY n"
      })
  void aRewrittenQueryGivesSparksRows(String select, String where) {
    List<String> expected = sorted(query(select, where, false));

    assertThat(sorted(query(select, where, true))).isNotEmpty().isEqualTo(expected);
  }

  @Test
  void aLookupTakesNoMoreRequestsThanSparks() {
    GETS.set(0);
    sorted(query("id, x.b", "id = 77777", false));
    int theirs = GETS.getAndSet(0);

    sorted(query("id, x.b", "id = 77777", true));

    assertThat(GETS).hasValueBetween(1, theirs);
  }

  @Test
  void theFormatReadsTheSameFiles() {
    Dataset<Row> ours = SPARK.read().format("nested-parquet").option("flatten", "xs").load(TABLE);

    assertThat(sorted(ours.selectExpr("count(*)", "sum(hash(id, n, xs.a, xs.b))")))
        .isEqualTo(sorted(query("count(*), sum(hash(id, n, x.a, x.b))", "true", false)));
  }

  @Test
  void anAnswerThatBreaksOffIsAskedForAgainOrFailsTheQuery() {
    String select = "count(*), sum(hash(x))";
    List<String> expected = sorted(query(select, "true", false));

    shareSent = 0.5;
    assertThat(sorted(query(select, "true", true))).isEqualTo(expected);

    shareSent = 0;
    soundBytes = 32 << 10;
    assertThatThrownBy(() -> sorted(query(select, "true", true)))
        .hasMessageContaining("FAILED_READ_FILE");
  }
}
