// The structure model's edge scores as a heat map, with a dot on each edge that the hypothesis takes.

// Scores are 0 for each word's best incoming edge. Far below that, their differences no longer matter.
const LOWEST_SHADE = -8;
const SHADES = 8;

const shortened = (word) => ([...word].length > 14 ? `${[...word].slice(0, 13).join("")}…` : word);

function matrixLegend(lowest, x, y) {
  return [
    svg("rect", { class: "ground", x, y, width: 12 * (SHADES + 1), height: 10 }),
    range(SHADES + 1).map((shade) =>
      svg("rect", { class: "cell", x: x + 12 * shade, y, width: 12, height: 10, opacity: (shade / SHADES) ** 2 }),
    ),
    svg("text", { class: "small end", x: x - 5, y: y + 9 }, `≤ ${plain(lowest)}`),
    svg("text", { class: "small start", x: x + 12 * SHADES + 17, y: y + 9 }, "0, best"),
  ];
}

function matrixFigure(sentence, hypothesis, describe) {
  const count = sentence.words.length;
  const columns = sentence.words.map(shortened);
  const rows = ["start", ...columns];
  const size = Math.max(15, Math.min(28, Math.floor(380 / count)));
  const margin = largest(rows.map((word) => textWidth(word))) + 12;
  const left = Math.max(margin, 56);
  const score = (from, to) => sentence.matrix[(from + 1) * count + to] / 100;
  const lowest = Math.max(
    LOWEST_SHADE,
    -largest(
      sentence.matrix.map((value) => -value),
      1,
    ) / 100,
  );
  const x = (to) => left + to * size;
  const y = (from) => margin + (from + 1) * size;
  const square = (from, to) =>
    from !== to &&
    score(from, to) > lowest &&
    svg("rect", {
      class: "cell",
      x: x(to),
      y: y(from),
      width: size - 1,
      height: size - 1,
      opacity: ((1 - score(from, to) / lowest) ** 2).toFixed(3),
    });
  const figure = canvas(
    left + Math.max(count * size, 170),
    y(count) + 26,
    "Edge scores: rows are the word before, columns the word after",
    svg("rect", { class: "ground", x: left, y: margin, width: count * size - 1, height: (count + 1) * size - 1 }),
    rows.map((_, row) => range(count).map((to) => square(row - 1, to))),
    rows.map((word, row) =>
      svg("text", { class: row === 0 ? "small end" : "end", x: left - 6, y: y(row - 1) + size / 2 + 3.5 }, word),
    ),
    columns.map((word, to) =>
      svg(
        "text",
        { class: "start", transform: `translate(${x(to) + size / 2 + 3.5} ${margin - 6}) rotate(-90)` },
        word,
      ),
    ),
    hypothesis.path.map((to, index) =>
      svg("circle", {
        class: "taken",
        "data-step": hypothesis.stepOfWord[to],
        r: size / 5 + 1,
        cx: x(to) + size / 2 - 0.5,
        cy: y(hypothesis.path[index - 1] ?? -1) + size / 2 - 0.5,
      }),
    ),
    matrixLegend(lowest, left, y(count) + 11),
  );
  figure.addEventListener("pointermove", (event) => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(figure.getScreenCTM().inverse());
    const from = Math.floor((point.y - margin) / size) - 1;
    const to = Math.floor((point.x - left) / size);
    const inside = from >= -1 && from < count && to >= 0 && to < count && from !== to;
    describe(inside ? `${sentence.words[from] ?? "start"} → ${sentence.words[to]}: ${plain(score(from, to))}` : "");
  });
  return figure;
}
