// How much each system reorders.

const MOST_RELATIONS = 25;

const CORPUS_FIGURES = [
  ["Sentences", (system) => system.sentences.toLocaleString("en")],
  ["Source words", (system) => system.words.toLocaleString("en")],
  ["Reordered sentences", (system) => percent(system.reorderedSentences, system.sentences)],
  [
    "Swapped head-child pairs",
    (system) =>
      percent(
        sum(system.relations, (one) => one.swapped),
        sum(system.relations, (one) => one.pairs),
      ),
  ],
  ["Broken subtrees", (system) => percent(system.brokenSubtrees, system.subtrees)],
  ["Sentences with a broken subtree", (system) => percent(system.sentencesWithBrokenSubtree, system.sentences)],
  ["Crossing links", (system) => system.crossings.toLocaleString("en")],
  ["Crossings per sentence", (system) => (system.crossings / Math.max(1, system.sentences)).toFixed(2)],
  ["Kendall's tau", (system) => withMinus(system.kendallTau.toFixed(3))],
  ["Words reached without a jump", (system) => percent(system.jumps[0], system.words)],
];

function jumpChart(systems) {
  const longest = largest(
    systems.map((system) => system.jumps.findLastIndex((words) => words > 0)),
    1,
  );
  return chart({
    labels: range(longest).map((index) => `${index + 1}${index + 2 === systems[0].jumps.length ? "+" : ""}`),
    series: systems.map((system) => ({
      name: system.name,
      values: system.jumps.slice(1, longest + 1).map((words) => (100 * words) / Math.max(1, system.words)),
    })),
    xTitle: "reordering distance, in source words",
    yTitle: "% of words",
    bars: true,
  });
}

function relationChart(systems) {
  const titleOf = (relation) => `${relation.label}, ${relation.side} of head`;
  const pairs = new Map();
  for (const relation of systems.flatMap((system) => system.relations)) {
    pairs.set(titleOf(relation), Math.max(relation.pairs, pairs.get(titleOf(relation)) ?? 0));
  }
  const labels = [...pairs.keys()].sort((a, b) => pairs.get(b) - pairs.get(a)).slice(0, MOST_RELATIONS);
  const share = (system, label) => {
    const relation = system.relations.find((one) => titleOf(one) === label);
    return relation ? (100 * relation.swapped) / relation.pairs : null;
  };
  return dotChart({
    labels,
    remarks: labels.map((label) => pairs.get(label).toLocaleString("en")),
    xTitle: "share of pairs swapped",
    series: systems.map((system) => ({ name: system.name, values: labels.map((label) => share(system, label)) })),
  });
}

function drawCorpus(root) {
  const { systems } = report;
  const rows = CORPUS_FIGURES.map(([title, figure]) =>
    html(
      "tr",
      {},
      cell(title),
      systems.map((system) => numberCell(figure(system))),
    ),
  );
  replace(
    root,
    html(
      "div",
      { class: "pair" },
      html(
        "div",
        { class: "stack" },
        card(
          "Reordering",
          null,
          html("div", { class: "scroll" }, table(["Measure", ...systems.map((system) => `#${system.name}`)], rows)),
        ),
        figureCard({ title: "Reordering distances", name: "distances", figure: jumpChart(systems), fitted: true }),
      ),
      figureCard({
        title: "Swaps by relation",
        name: "swaps",
        figure: relationChart(systems),
        fitted: true,
        footer: "The commonest relations. On the right: the pairs in the system that has most.",
      }),
    ),
  );
}
