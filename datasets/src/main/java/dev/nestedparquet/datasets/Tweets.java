package dev.nestedparquet.datasets;

import static dev.nestedparquet.datasets.Layout.BIGINT;
import static dev.nestedparquet.datasets.Layout.BOOLEAN;
import static dev.nestedparquet.datasets.Layout.DOUBLE;
import static dev.nestedparquet.datasets.Layout.INT;
import static dev.nestedparquet.datasets.Layout.STRING;
import static dev.nestedparquet.datasets.Layout.listOf;

import dev.nestedparquet.datasets.Layout.Getter;
import dev.nestedparquet.datasets.Layout.Struct;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Made-up records in the shape of tweets: 149 nodes, most of them empty in most records. A status
 * has 37 lists, and occurs four times: as the record, and retweeted, quoted, or both.
 *
 * <p>The value behind every struct is the record's source of randomness, which each field draws
 * from as it is written.
 */
final class Tweets {
  private static final long RECORDS = 500_000;
  private static final int USERS = 200_000;
  private static final List<String> LANGUAGES =
      List.of("en", "ja", "es", "pt", "ar", "ko", "fr", "tr", "th", "de");
  private static final List<String> COUNTRIES = List.of("US", "JP", "BR", "GB", "IN", "DE", "FR");
  private static final List<String> SOURCES = List.of("phone", "web", "tablet", "bot", "scheduler");
  private static final List<String> MEDIA = List.of("photo", "video", "animated_gif");
  private static final Struct<SplittableRandom> EMPTY = Layout.struct();

  private Tweets() {}

  static List<Table<?>> tables(double scale, long seed) {
    Struct<SplittableRandom> quoting =
        status().with("quoted_status", status().layout(), sometimes(0.08));
    Struct<SplittableRandom> tweet =
        quoting.with("retweeted_status", quoting.layout(), sometimes(0.35));
    long first = new SplittableRandom(seed).nextLong();
    Iterable<SplittableRandom> records =
        Sequences.range(
            0, Sequences.scaled(RECORDS, scale), row -> new SplittableRandom(first + row).split());
    return List.of(new Table<>("tweets", tweet, records));
  }

  private static Struct<SplittableRandom> status() {
    Struct<SplittableRandom> extended =
        withContent(EMPTY.with("full_text", STRING, random -> Words.text(random, 30)));
    Struct<SplittableRandom> point =
        EMPTY
            .with("type", STRING, random -> "Point")
            .with("coordinates", listOf(DOUBLE), Tweets::position);
    return withContent(
            EMPTY
                .with("id", BIGINT, random -> random.nextLong() >>> 1)
                .with("text", STRING, random -> Words.text(random, 12))
                .with("lang", STRING, oneOf(LANGUAGES))
                .with("source", STRING, oneOf(SOURCES))
                .with("retweet_count", INT, random -> skewed(random, 10_000))
                .with("favorite_count", INT, random -> skewed(random, 50_000))
                .with("user", user().layout(), random -> random))
        .with("extended_tweet", extended.layout(), sometimes(0.1))
        .with("place", place().layout(), sometimes(0.02))
        .with("geo", point.layout(), sometimes(0.005))
        .with("coordinates", point.layout(), sometimes(0.005))
        .with("withheld_in_countries", listOf(STRING), withheld());
  }

  private static Struct<SplittableRandom> withContent(Struct<SplittableRandom> struct) {
    Struct<SplittableRandom> media =
        entity().with("type", STRING, oneOf(MEDIA)).with("media_url", STRING, Tweets::link);
    Struct<SplittableRandom> entities =
        EMPTY
            .withList("hashtags", tag("tag", 20_000), some(0.2, 4))
            .withList("urls", entity().with("url", STRING, Tweets::link), some(0.2, 2))
            .withList(
                "user_mentions",
                entity().with("id", BIGINT, random -> (long) skewed(random, USERS)),
                some(0.6, 3))
            .withList("symbols", tag("SYM", 500), some(0.005, 2))
            .withList("media", media, some(0.12, 1));
    Struct<SplittableRandom> variant =
        EMPTY
            .with("bitrate", INT, random -> 256_000 << random.nextInt(4))
            .with("url", STRING, Tweets::link);
    Struct<SplittableRandom> video =
        EMPTY
            .with("duration_millis", INT, random -> random.nextInt(140_000))
            .with("aspect_ratio", listOf(INT), random -> List.of(16, 9))
            .withList("variants", variant, some(1, 4));
    Struct<SplittableRandom> extendedEntities =
        EMPTY.withList(
            "media", media.with("video_info", video.layout(), sometimes(0.3)), some(1, 3));
    return struct
        .with(
            "display_text_range",
            listOf(INT),
            random -> random.nextInt(4) == 0 ? span(random) : null)
        .with("entities", entities.layout(), random -> random)
        .with("extended_entities", extendedEntities.layout(), sometimes(0.12));
  }

  private static Struct<SplittableRandom> user() {
    return EMPTY
        .with("id", BIGINT, random -> (long) random.nextInt(USERS))
        .with("followers_count", INT, random -> skewed(random, 1_000_000))
        .with("verified", BOOLEAN, random -> random.nextInt(50) == 0)
        .with("description", STRING, random -> random.nextBoolean() ? Words.text(random, 8) : null)
        .with("withheld_in_countries", listOf(STRING), withheld());
  }

  private static Struct<SplittableRandom> place() {
    Struct<SplittableRandom> box =
        EMPTY.with(
            "coordinates",
            listOf(listOf(listOf(DOUBLE))),
            random -> List.of(Sequences.range(0, 4, corner -> position(random))));
    return EMPTY
        .with("country_code", STRING, oneOf(COUNTRIES))
        .with("bounding_box", box.layout(), random -> random);
  }

  private static Struct<SplittableRandom> tag(String prefix, int distinct) {
    return entity().with("text", STRING, random -> prefix + skewed(random, distinct));
  }

  private static Struct<SplittableRandom> entity() {
    return EMPTY.with("indices", listOf(INT), Tweets::span);
  }

  /** A struct that is there with this probability, and else null. */
  private static Getter<SplittableRandom, SplittableRandom> sometimes(double probability) {
    return random -> random.nextDouble() < probability ? random : null;
  }

  /** A list that has 1 to {@code most} structs with this probability, and is else empty. */
  private static Getter<SplittableRandom, Iterable<SplittableRandom>> some(
      double probability, int most) {
    return random ->
        Collections.nCopies(
            random.nextDouble() < probability ? 1 + random.nextInt(most) : 0, random);
  }

  private static Getter<SplittableRandom, String> oneOf(List<String> choices) {
    return random -> choices.get(skewed(random, choices.size()));
  }

  private static Getter<SplittableRandom, Iterable<String>> withheld() {
    return random ->
        random.nextInt(1000) == 0 ? List.of(COUNTRIES.get(random.nextInt(COUNTRIES.size()))) : null;
  }

  /** A number below the bound; small ones are far more likely. */
  private static int skewed(SplittableRandom random, int bound) {
    return (int) StrictMath.pow(bound + 1, random.nextDouble()) - 1;
  }

  private static List<Integer> span(SplittableRandom random) {
    int start = random.nextInt(120);
    return List.of(start, start + 1 + random.nextInt(20));
  }

  private static Iterable<Double> position(SplittableRandom random) {
    return List.of(random.nextDouble(-180, 180), random.nextDouble(-90, 90));
  }

  private static String link(SplittableRandom random) {
    return "https://example.org/" + Integer.toString(random.nextInt() >>> 1, 36);
  }
}
