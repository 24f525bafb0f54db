// The reordering path: the source words, joined in the order of their translations.

const PATH_RISE = 19;

/** Edges to the right run above the words, and edges to the left below them. Place 0 is the start of the sentence. */
function pathFigure(sentence, hypothesis, goToStep) {
  const words = ["start", ...sentence.words];
  const widths = words.map(wordWidth);
  const xs = centres(widths, 16);
  const edges = hypothesis.path.map((word, index) => ({
    from: (hypothesis.path[index - 1] ?? -1) + 1,
    to: word + 1,
    number: index + 1,
  }));
  const above = edges.filter((edge) => edge.to > edge.from);
  const below = edges.filter((edge) => edge.to < edge.from);
  for (const side of [above, below]) {
    const levels = nestingLevels(side.map((edge) => [edge.from, edge.to]));
    for (const [index, edge] of side.entries()) {
      edge.rise = levels[index] * PATH_RISE;
    }
  }
  const top = largest(above.map((edge) => edge.rise)) + 10;
  const arc = ({ from, to, number, rise }) => {
    const direction = Math.sign(to - from);
    const y = direction > 0 ? top : top + WORD_HEIGHT;
    const start = xs[from] + 4 * direction;
    const end = xs[to] - 4 * direction;
    const labelX = end - direction * Math.min(Math.abs(end - start) / 2, 90);
    const labelY = y - direction * rise;
    return svg(
      "g",
      { class: direction > 0 ? "arc kept" : "arc swapped", "data-step": hypothesis.stepOfWord[to - 1] },
      arcLines(start, end, y, direction * rise),
      svg("circle", { cx: labelX, cy: labelY, r: 8 }),
      svg("text", { x: labelX, y: labelY + 3.5 }, String(number)),
    );
  };
  const box = (word, index) => {
    const step = hypothesis.stepOfWord[index];
    return wordBox(word, xs[index + 1], top, widths[index + 1], WORD_HEIGHT, {
      class: "word",
      "data-word": index,
      "data-step": step,
      onclick: () => Number.isFinite(step) && goToStep(step),
    });
  };
  return canvas(
    xs.at(-1) + widths.at(-1) / 2 + 2,
    top + WORD_HEIGHT + largest(below.map((edge) => edge.rise)) + 10,
    "The reordering path",
    // Low arcs come last, so that no line runs over their numbers.
    svg("g", { class: "path" }, edges.toSorted((a, b) => b.rise - a.rise).map(arc)),
    svg("text", { class: "small", x: xs[0], y: top + 17 }, "start"),
    sentence.words.map(box),
  );
}
