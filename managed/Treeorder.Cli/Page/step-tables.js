// The steps of a derivation, and what fires in them.

const MOST_REASONS = 150;

function stepTable(hypothesis, goToStep) {
  const features = report.features.map((feature) => feature.name);
  const hasTarget = hypothesis.target.length > 0;
  const scoreCells = (reasons) =>
    features.map((feature) =>
      numberCell(
        signed(
          sum(
            reasons.filter((reason) => reason.feature === feature),
            (reason) => reason.score,
          ),
        ),
      ),
    );
  const row = (step) =>
    html(
      "tr",
      { class: "pick", "data-row": step.number, onclick: () => goToStep(step.number) },
      html("td", { class: "number zero" }, String(step.number)),
      cell(
        html("bdi", {}, step.sourceText),
        hasTarget && html("div", { class: "note" }, html("bdi", {}, step.targetText)),
      ),
      scoreCells(step.reasons),
      report.hasSparseWeights && html("td", { class: "number zero" }, signed(step.future)),
    );
  return table(
    ["#Step", "Phrase", ...features.map((feature) => `#${feature}`), ...(report.hasSparseWeights ? ["#Future"] : [])],
    hypothesis.steps.map(row),
    html(
      "tr",
      {},
      cell(),
      cell(`Total ${signed(hypothesis.score)}`),
      scoreCells(hypothesis.reasons),
      report.hasSparseWeights && cell(),
    ),
  );
}

function termsOf(reason) {
  if (!reason.names[0].sparse) {
    return `${plain(reason.value)} × ${plain(reason.names[0].weight)}`;
  }
  return reason.names.map((name) =>
    html(
      "span",
      { title: `${name.wording}\n${name.name}` },
      name.key,
      name.weight !== 0 && html("b", {}, ` ${signed(name.weight)}`),
    ),
  );
}

/** One step's reasons in their own order; for the whole derivation, the weightiest first. */
function reasonTable(hypothesis, step, sought, point) {
  const isSought = (reason) => reason.names.includes(sought);
  const all =
    step > 0
      ? hypothesis.steps[step - 1].reasons
      : hypothesis.reasons.toSorted((a, b) => isSought(b) - isSought(a) || Math.abs(b.score) - Math.abs(a.score));
  if (all.length === 0) {
    return html(
      "p",
      { class: "empty" },
      "Nothing fires here. A related pair fires once, when its first word is translated.",
    );
  }
  const row = (reason) =>
    html(
      "tr",
      {
        class: isSought(reason) ? "sought" : null,
        onpointerenter: () => point([reason.first, reason.second]),
        onpointerleave: () => point([]),
      },
      step === 0 && html("td", { class: "number zero" }, String(reason.step)),
      cell(reason.feature),
      cell(
        reason.text,
        " ",
        ["head-child", "siblings"].includes(reason.kind) &&
          html("span", { class: `badge ${reason.outcome}` }, reason.outcome),
        html("div", { class: "terms" }, termsOf(reason)),
      ),
      numberCell(signed(reason.score)),
    );
  const shown = step > 0 ? all : all.slice(0, MOST_REASONS);
  return [
    table([...(step === 0 ? ["#Step"] : []), "Feature", "Words and weights", "#Score"], shown.map(row)),
    shown.length < all.length &&
      html("p", { class: "empty" }, `The steps list the other ${all.length - shown.length}.`),
  ];
}
