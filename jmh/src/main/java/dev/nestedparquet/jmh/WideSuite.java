package dev.nestedparquet.jmh;

import static dev.nestedparquet.jointree.Aggregate.avg;
import static dev.nestedparquet.jointree.Aggregate.count;
import static dev.nestedparquet.jointree.Aggregate.sum;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.Query;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Queries that each touch a few of the tweets' 149 nodes. */
final class WideSuite {
  private static final String HASHTAGS = "entities.hashtags";
  private static final String MENTIONS = "retweeted_status.entities.user_mentions";
  private static final String MEDIA = "retweeted_status.extended_entities.media";
  private static final String VARIANTS = MEDIA + ".video_info.variants";

  private WideSuite() {}

  static Suite wide(Data data) {
    Input tweets = data.input(Generator.TWEETS, "tweets");
    return new Suite(
        "wide",
        "A wide, sparse schema",
        List.of(
            Engine.EXPLODE,
            Engine.PRUNED,
            Engine.COMET,
            Engine.UNNEST,
            Engine.SPARK,
            Engine.EMBEDDED),
        List.of(
            retweets(tweets),
            topHashtags(tweets),
            taggers(tweets),
            mentions(tweets),
            videos(tweets)),
        List.of());
  }

  private static Case retweets(Input tweets) {
    Flattening rows =
        new Flattening(
            tweets,
            List.of(),
            Map.of("lang", "lang", "retweets", "retweeted_status.retweet_count"));
    return both(
        "retweets by language",
        rows,
        "SELECT lang, count(*), sum(retweets) FROM $rows GROUP BY lang ORDER BY lang",
        query -> query.groupBy("lang").aggregate(count(), sum(rows.column("retweets"))),
        Finish.sorted());
  }

  private static Case topHashtags(Input tweets) {
    Flattening rows = new Flattening(tweets, List.of(HASHTAGS), Map.of("tag", HASHTAGS + ".text"));
    return both(
        "top hashtags",
        rows,
        "SELECT tag, count(*) AS uses FROM $rows GROUP BY tag ORDER BY uses DESC, tag LIMIT 10",
        query -> query.groupBy(rows.paths("tag")).aggregate(count()),
        Finish.top(10));
  }

  private static Case taggers(Input tweets) {
    Flattening rows =
        new Flattening(
            tweets, List.of(HASHTAGS), Map.of("author", "user.id", "tag", HASHTAGS + ".text"));
    return both(
        "users of a hashtag",
        rows,
        "SELECT count(DISTINCT author) FROM $rows WHERE tag = 'tag7'",
        query -> query.where(rows.column("tag").equalTo("tag7")).groupBy(rows.paths("author")),
        Finish.count());
  }

  private static Case mentions(Input tweets) {
    Flattening rows =
        new Flattening(
            tweets, List.of(MENTIONS), Map.of("mentioned", MENTIONS + ".id", "source", "source"));
    return both(
        "mentions by source",
        rows,
        "SELECT source, count(*) FROM $rows WHERE mentioned < 100 GROUP BY source ORDER BY source",
        query ->
            query
                .where(rows.column("mentioned").lessThan(100))
                .groupBy("source")
                .aggregate(count()),
        Finish.sorted());
  }

  private static Case videos(Input tweets) {
    Flattening rows =
        new Flattening(
            tweets,
            List.of(MEDIA, VARIANTS),
            Map.of("lang", "lang", "bitrate", VARIANTS + ".bitrate"));
    return both(
        "bitrates by language",
        rows,
        "SELECT lang, avg(bitrate) FROM $rows GROUP BY lang ORDER BY lang",
        query -> query.groupBy("lang").aggregate(avg(rows.column("bitrate"))),
        Finish.sorted());
  }

  private static Case both(
      String name, Flattening rows, String sql, UnaryOperator<Query> embedded, Finish finish) {
    return rows.addTo(Case.named(name), sql).with(Engine.EMBEDDED, rows.embedded(embedded, finish));
  }
}
