package dev.nestedparquet.datasets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * One of the programs in {@code datasets/programs}.
 *
 * @param name its path there without the extension, such as {@code adl/6-trijets}
 */
public record Example(String name, String text) {
  /** A generated file, {@code table.parquet}. */
  public record Input(Generator generator, String table) {}

  private static final Pattern CAPITALIZED = Pattern.compile("\\b[A-Z]\\w*");
  private static final Map<String, Input> INPUTS =
      Map.ofEntries(
          entry("Lineitem", new Input(Generator.TPCH_FLAT, "lineitem")),
          entry("Orders", new Input(Generator.TPCH_FLAT, "orders")),
          entry("Customer", new Input(Generator.TPCH_FLAT, "customer")),
          entry("Nation", new Input(Generator.TPCH_FLAT, "nation")),
          entry("Region", new Input(Generator.TPCH_FLAT, "region")),
          entry("Part", new Input(Generator.TPCH_FLAT, "part")),
          entry("NestedOrders", new Input(Generator.TPCH_ORDERS, "nested-orders")),
          entry("NestedCustomers", new Input(Generator.TPCH_CUSTOMERS, "customers")),
          entry("NestedNations", new Input(Generator.TPCH_NATIONS, "nations")),
          entry("NestedRegions", new Input(Generator.TPCH_REGIONS, "regions")),
          entry("Samples", new Input(Generator.BIOMEDICAL, "samples")),
          entry("Occurrences", new Input(Generator.BIOMEDICAL, "occurrences")),
          entry("CopyNumber", new Input(Generator.BIOMEDICAL, "copy-number")),
          entry("GeneExpression", new Input(Generator.BIOMEDICAL, "gene-expression")),
          entry("Network", new Input(Generator.BIOMEDICAL, "network")),
          entry("Biomart", new Input(Generator.BIOMEDICAL, "biomart")),
          entry("SOImpact", new Input(Generator.BIOMEDICAL, "so-impact")),
          entry("Edges", new Input(Generator.ANALYTICS, "graphs-1")),
          entry("Graphs", new Input(Generator.ANALYTICS, "graphs-1024")),
          entry("SmallGraphs", new Input(Generator.ANALYTICS, "small-graphs")),
          entry("Points", new Input(Generator.ANALYTICS, "points")),
          entry("Visits", new Input(Generator.ANALYTICS, "visits")),
          entry("Ratings", new Input(Generator.ANALYTICS, "ratings")),
          entry("Events", new Input(Generator.EVENTS, "events")));

  /** Every program. */
  public static List<Example> all() {
    List<String> names = new ArrayList<>();
    for (String family : List.of("flat-to-nested", "nested-to-nested", "nested-to-flat")) {
      for (int levels = 0; levels <= 4; levels++) {
        names.add("tpch/" + family + "-" + levels + "-narrow");
        names.add("tpch/" + family + "-" + levels + "-wide");
      }
    }
    names.addAll(
        List.of(
            "examples/driver-genes",
            "examples/below-order-total",
            "examples/bounce-rate",
            "examples/page-rank",
            "examples/matrix-factorization",
            "examples/page-rank-per-group",
            "examples/k-means-per-start",
            "examples/average-distances",
            "clinical/1-group",
            "clinical/2-join",
            "clinical/3-aggregate",
            "adl/1-missing-energy",
            "adl/2-jet-momentum",
            "adl/3-central-jets",
            "adl/4-two-hard-jets",
            "adl/5-muon-pairs",
            "adl/6-trijets",
            "adl/7-isolated-jets",
            "adl/8-third-lepton"));
    return names.stream().map(Example::named).toList();
  }

  public static Example named(String name) {
    try (InputStream stream = Example.class.getResourceAsStream("programs/" + name + ".nrc")) {
      if (stream == null) {
        throw new IllegalArgumentException("There is no example named " + name);
      }
      return new Example(name, new String(stream.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The generated file for each input that the program names. */
  public Map<String, Input> inputs() {
    Map<String, Input> inputs = new TreeMap<>(INPUTS);
    String code = text.replaceAll("--.*", "");
    inputs.keySet().retainAll(CAPITALIZED.matcher(code).results().map(m -> m.group()).toList());
    return inputs;
  }
}
