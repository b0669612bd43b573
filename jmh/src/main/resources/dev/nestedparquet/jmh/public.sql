-- The shapes of queries found in public repositories, restated over the made-up tables of JobTables.

-- job ga4_key_counts ordered
SELECT p.key, count(*) AS n FROM analytics LATERAL VIEW explode(params) AS p GROUP BY p.key ORDER BY n DESC, p.key

-- job ga4_star_and_params
SELECT a.*, concat_ws('_', event_name, event_time, visitor) AS join_key, p.key, p.value.*
FROM analytics a LATERAL VIEW explode(params) AS p

-- job ga4_filter_first
SELECT *, try_element_at(filter(params, p -> p.key = 'session'), 1).value.int_value AS session,
  try_element_at(filter(params, p -> p.key = 'page'), 1).value.string_value AS page,
  try_element_at(filter(params, p -> p.key = 'term'), 1).value.string_value AS term
FROM analytics

-- job ga4_params_as_maps
SELECT event_id, event_name, event_time,
  map_from_entries(transform(params, p -> struct(p.key, p.value.int_value)))['session'] AS session,
  map_from_entries(transform(params, p -> struct(p.key, p.value.string_value)))['page'] AS page
FROM analytics

-- job snowplow_page_view_join
SELECT a.page_context[0].id AS page_view, s.owner, a.event_id, a.event_time, a.event_name, a.session_id, a.device, a.geo, a.params, a.items, a.screen_context
FROM analytics a JOIN sessions s ON a.session_id = s.session_id WHERE a.event_time <= timestamp_seconds(1701000000)

-- job gh_keep_commits
SELECT event_id, type, actor.login, repo.name, to_date(created_at) AS day, payload.commits FROM pushes WHERE event_id IS NOT NULL

-- job gh_size_by_actor
SELECT actor, size(payload.commits) AS commits, count(*) FROM pushes GROUP BY ALL

-- job gh_size_and_json
SELECT event_id, type, substr(actor.login, 1, 100), CASE WHEN type = 'Push' THEN size(payload.commits) END AS commits, to_json(payload)
FROM pushes WHERE event_id IS NOT NULL

-- job gh_flat_commits
SELECT /*+ COALESCE(1) */ event_id, created_at, actor.login, repo.name AS repo, c.sha, c.author.name, c.author.email, c.message
FROM pushes LATERAL VIEW explode(payload.commits) AS c WHERE type = 'Push'

-- job gh_top_committers ordered
SELECT name, count(*) AS n FROM pushes LATERAL VIEW explode(payload.commits.author.name) AS name
WHERE actor IS NOT NULL AND repo IS NOT NULL AND payload IS NOT NULL AND payload.commits IS NOT NULL
GROUP BY name HAVING n > 1 ORDER BY n DESC, name

-- job gh_commit_facts
SELECT event_id, actor.id AS actor, repo.id AS repo, int(date_format(created_at, 'yyyyMMdd')) AS day, c.sha, c.message
FROM pushes LATERAL VIEW explode(payload.commits) AS c WHERE type = 'Push'

-- job openalex_distinct_institutions
SELECT work_id, title, array_distinct(flatten(transform(authorships, a -> a.institutions.name))) AS institutions,
  array_distinct(flatten(transform(authorships, a -> a.institutions.country))) AS countries
FROM works

-- job openalex_reshape
SELECT substr(work_id, 23), doi, title, published,
  transform(authorships, a -> struct(substr(a.author.id, 23) AS id, a.author.name AS name, transform(a.institutions, i -> i.id) AS institutions)) AS authors
FROM works

-- job openalex_author_edges
SELECT work_id, short_id(a.author.id) AS author FROM works LATERAL VIEW explode(authorships) AS a

-- job openalex_udf_then_affiliations
SELECT key, a.author.name, affiliation
FROM (SELECT short_id(doi) AS key, authorships FROM works WHERE doi IS NOT NULL)
LATERAL VIEW explode(authorships) AS a LATERAL VIEW explode(a.affiliations) AS affiliation
WHERE affiliation IS NOT NULL AND trim(affiliation) <> '' AND lower(affiliation) NOT IN ('unknown', 'none')

-- job glow_occurrences
SELECT contig, start, reference, alternates, rank_sum[0] AS rank_sum, struct(g.sample, g.calls, g.depth, g.quality) AS genotype
FROM variants LATERAL VIEW explode(genotypes) AS g

-- job glow_call_summary
SELECT contig, start, reference, alternates,
  aggregate(genotypes, 0, (n, g) -> n + aggregate(g.calls, 0, (m, c) -> m + c)) / (2 * size(genotypes)) AS frequency
FROM variants

-- job glow_with_file_name
SELECT contig, start, g.sample, g.depth, regexp_extract(input_file_name(), 'part-([0-9]+)', 1) AS file
FROM variants LATERAL VIEW explode(genotypes) AS g

-- job fhir_coding_counts
SELECT count(*), count(code), count(code.coding), sum(CASE WHEN size(code.coding) > 0 THEN 1 ELSE 0 END) FROM observations

-- job fhir_all_codings
SELECT observation_id, split(subject.reference, '/')[1] AS patient, to_date(effective), quantity.value, quantity.unit, c.code, c.display
FROM observations LATERAL VIEW explode(code.coding) AS c

-- job fhir_standard_units
SELECT md5(replace(subject.reference, 'Patient/', '')) AS patient, to_date(effective), code.coding[0].code AS test,
  CASE WHEN code.coding[0].code = 'L-7' AND lower(quantity.unit) = 'mmol/l' THEN quantity.value * 18 ELSE quantity.value END AS standard
FROM observations WHERE quantity.value IS NOT NULL

-- job fhir_values_and_components
SELECT observation_id, get(code.coding, 0).code, double(quantity.value), quantity.unit, subject.reference FROM observations WHERE quantity IS NOT NULL
UNION ALL
SELECT observation_id, get(c.code.coding, 0).code, double(c.quantity.value), c.quantity.unit, subject.reference
FROM observations LATERAL VIEW explode(components) AS c WHERE c.quantity IS NOT NULL

-- job twitter_split_tags
SELECT part FROM (SELECT explode(entities.hashtags) AS h FROM tweets WHERE contains(text, '#')) LATERAL VIEW explode(split(h.text, ',')) AS part

-- job twitter_tags_by_hour
SELECT unix_timestamp(date_trunc('hour', created_at)) * 1000 AS hour, tag, count(tag)
FROM tweets LATERAL VIEW explode(entities.hashtags.text) AS tag WHERE size(entities.hashtags) > 0 GROUP BY ALL

-- job twitter_features
SELECT text, retweets, size(entities.hashtags) AS tags, size(entities.hashtags) > 0 AS tagged, size(entities.media) AS media, length(text), author.followers
FROM tweets

-- job twitter_regroup
SELECT tweet_id, sort_array(collect_list(h)) AS tags FROM tweets LATERAL VIEW explode(entities.hashtags) AS h GROUP BY tweet_id

-- job twitter_user_pairs
WITH used AS (
  SELECT /*+ BROADCAST(c) */ u.* FROM (SELECT author.id AS user_id, lower(h.text) AS tag FROM tweets LATERAL VIEW explode(entities.hashtags) AS h) u
  LEFT ANTI JOIN common_tags c ON u.tag = c.tag)
SELECT a.user_id AS one, b.user_id AS other, count(*) FROM used a JOIN used b ON a.tag = b.tag AND a.user_id < b.user_id GROUP BY ALL

-- job twitter_clean
SELECT tweet_id, created_at, author.id, text, entities.hashtags.text AS tags FROM tweets
WHERE text <> '' AND author.id IS NOT NULL AND lang IN ('en', 'es', 'ja') AND entities.hashtags IS NOT NULL AND size(entities.hashtags) > 0

-- job overture_first_address
SELECT place_id, concat_ws(' ', addresses[0].street, addresses[0].locality), addresses[0].country,
  coalesce(lower(split(get(filter(sources, s -> s.property IS NULL OR s.property = ''), 0).record, '@')[0]), '') AS origin
FROM places

-- job otel_spans_with_attribute
SELECT tags['source'], tags['hours'] FROM places WHERE tags['order'] IS NOT NULL

-- job orders_join_then_lookup
SELECT cart_id, created_at, total, name, addresses[address_key] AS address FROM carts JOIN customers USING (customer_id)

-- job recsys_unseen_top
SELECT * FROM (
  SELECT r.*, row_number() OVER (PARTITION BY customer_id ORDER BY score DESC, product) AS place
  FROM (SELECT customer_id, i.product, i.score FROM carts LATERAL VIEW explode(items) AS i) r LEFT ANTI JOIN bought USING (customer_id, product))
WHERE place <= 5

-- job recsys_ranked
SELECT name, place, product, score
FROM (SELECT customer_id, n + 1 AS place, i.product, i.score FROM carts LATERAL VIEW posexplode(items) AS n, i) JOIN customers USING (customer_id)

-- job playlist_albums
SELECT h.text, first(upper(h.text)), first(length(h.text)) FROM tweets LATERAL VIEW explode(entities.hashtags) AS h GROUP BY h.text

-- job playlist_artist_counts
SELECT i.product, ship_to.city, address_key, count(*) FROM carts LATERAL VIEW explode(items) AS i GROUP BY ALL

-- job items_through_json
SELECT lower(address_key), created_at, get_json_object(body, '$.product') AS product, get_json_object(body, '$.title') AS title
FROM (SELECT *, to_json(i) AS body FROM carts LATERAL VIEW OUTER explode(items) AS i)

-- job items_reconcile
SELECT count(*) FROM (SELECT explode(items) FROM carts WHERE size(coalesce(items, array())) > 0)

-- job items_fold
SELECT cart_id, ship_to, aggregate(items, 0D, (sum, i) -> sum + i.quantity * i.price, sum -> round(sum, 2)) AS worth, array_join(array_sort(coupons), ',')
FROM carts

-- job items_flags_window
SELECT *, row_number() OVER (PARTITION BY customer_id ORDER BY created_at, cart_id) AS visit FROM (
  SELECT cart_id, customer_id, created_at, exists(coupons, c -> c LIKE 'W%') AS welcomed, size(filter(items, i -> i.quantity >= 3)) AS bulk,
    aggregate(items, 0D, (sum, i) -> sum + i.quantity * i.price) AS worth
  FROM carts)

-- job flatten_everything
SELECT cart_id, customer_id, address_key, created_at, total, ship_to.*, coupon, i.*
FROM carts LATERAL VIEW OUTER explode(coupons) AS coupon LATERAL VIEW OUTER explode(items) AS i

-- job page_element_star
SELECT i.* FROM (SELECT explode(items) AS i FROM analytics)

-- job adl_q2 ordered
SELECT width_bucket(pt, 15, 60, 100) AS bin, count(*) FROM (SELECT explode(jet_pt) AS pt FROM collisions) GROUP BY bin ORDER BY bin

-- job adl_q3 ordered
SELECT width_bucket(j.jet_pt, 15, 60, 100) AS bin, count(*) FROM (SELECT explode(arrays_zip(jet_pt, jet_eta)) AS j FROM collisions)
WHERE abs(j.jet_eta) < 1 GROUP BY bin ORDER BY bin

-- job adl_q5 ordered
SELECT width_bucket(missing_energy, 0, 100, 100) AS bin, count(*) FROM collisions
WHERE muon_count = 2 AND muon_charge[0] <> muon_charge[1]
  AND sqrt(2 * muon_pt[0] * muon_pt[1] * (cosh(muon_eta[0] - muon_eta[1]) - cos(muon_phi[0] - muon_phi[1]))) BETWEEN 60 AND 120
GROUP BY bin ORDER BY bin

-- job adl_q7 ordered
SELECT width_bucket(pt, 15, 200, 100) AS bin, count(*) FROM (
  SELECT event, sum(j.jet_pt) AS pt
  FROM (SELECT event, explode(arrays_zip(jet_pt, jet_eta, jet_phi)) AS j, arrays_zip(electron_pt, electron_eta, electron_phi) AS electrons,
    arrays_zip(muon_pt, muon_eta, muon_phi) AS muons FROM collisions)
  WHERE j.jet_pt > 30
    AND NOT exists(electrons, e -> e.electron_pt > 10 AND hypot(j.jet_eta - e.electron_eta, j.jet_phi - e.electron_phi) < 0.4)
    AND NOT exists(muons, m -> m.muon_pt > 10 AND hypot(j.jet_eta - m.muon_eta, j.jet_phi - m.muon_phi) < 0.4)
  GROUP BY event)
GROUP BY bin ORDER BY bin
