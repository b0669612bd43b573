package dev.nestedparquet.jmh;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** A table of results. Only the listed engines run, in this order. */
record Suite(
    String name,
    String title,
    List<Engine> engines,
    List<Case> cases,
    List<Target> targets,
    Timing timing) {
  Suite(String name, String title, List<Engine> engines, List<Case> cases, List<Target> targets) {
    this(name, title, engines, cases, targets, Timing.WARM);
  }

  /** Which runs are reported. */
  enum Timing {
    /** Those after the warm-up. */
    WARM,
    /** Also each case's first run, in a JVM that has run the cases before it. */
    COLD_AND_WARM,
    /** Only first runs, each in a JVM of its own. */
    FRESH_JVM
  }

  /** Every suite, in the order of the report. */
  static List<Suite> all(Data data) {
    return List.of(
        JobSuites.publicJobs(data),
        JobSuites.everyday(data),
        RewriteSuites.decimals(data),
        JobSuites.write(data),
        RewriteSuites.firstQuery(data),
        RewriteSuites.firstQueryOnDecimals(data),
        RewriteSuites.firstQueryOnSmallFile(data),
        StorageSuites.objectStore(data),
        StorageSuites.manyFiles(data),
        TpchSuites.tpch(data),
        TpchSuites.copies(data),
        TpchSuites.fiveRecords(data),
        DepthSuites.depth(data),
        DepthSuites.selectivity(data),
        KeySuite.keys(data),
        RewriteSuites.explode(data),
        RewriteSuites.nodeJoins(data),
        WideSuite.wide(data),
        XmarkSuite.xmark(data),
        DblpSuite.dblp(data),
        TpchSuites.scale(data),
        ProgramSuites.twoLevels(data),
        ProgramSuites.levels(data),
        ProgramSuites.examples(data),
        ClinicalSuite.clinical(data),
        ProgramSuites.adl(data),
        ProgramSuites.dataFrames(data),
        ProgramSuites.pageRanks(data),
        ProgramSuites.longLoop(),
        SkewSuite.skew(data));
  }

  /**
   * The part with these engines and cases. An empty list picks all. A case is picked by its name,
   * or by what precedes a comma in it.
   */
  Suite select(List<String> engineIds, List<String> caseNames) {
    List<Case> picked =
        cases.stream()
            .filter(row -> caseNames.isEmpty() || caseNames.stream().anyMatch(isNameOf(row)))
            .toList();
    List<Engine> running =
        engines.stream()
            .filter(engine -> engineIds.isEmpty() || engineIds.contains(engine.id()))
            .filter(engine -> picked.stream().anyMatch(row -> !row.formsOf(engine).isEmpty()))
            .toList();
    return new Suite(name, title, running, picked, targets, timing);
  }

  static Predicate<String> isNameOf(Case row) {
    String full = row.name().toLowerCase(Locale.ROOT) + ",";
    return name -> full.startsWith(name.toLowerCase(Locale.ROOT) + ",");
  }
}
