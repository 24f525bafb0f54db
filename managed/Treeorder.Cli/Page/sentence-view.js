// One sentence: its hypotheses, figures and steps. Step 0 is the whole derivation.

// About as many as a figure shows without scrolling.
const WORDS_IN_VIEW = 16;

class SentenceView {
  sentence = null;
  chosen = 0;
  step = 0;
  #loading = null;

  constructor(root, listRoot, changed) {
    this.root = root;
    this.changed = changed;
    this.list = new SentenceList(listRoot, (place) => this.open(place));
  }

  get hypothesis() {
    return this.sentence.hypotheses[this.chosen];
  }

  /** Without a choice of hypothesis, it shows the first in which the sought feature fires. */
  async open(place, chosen = null, step = 0) {
    this.list.select(place);
    this.root.ariaBusy = "true";
    const loading = loadSentence(place);
    this.#loading = loading;
    const sentence = await loading;
    if (loading !== this.#loading) {
      return;
    }
    this.sentence = sentence;
    const { hypotheses } = this.sentence;
    const firesSought = (hypothesis) => hypothesis.reasons.some((reason) => reason.names.includes(this.list.sought));
    const wanted = chosen ?? hypotheses.findIndex(firesSought);
    this.chosen = hypotheses[wanted] ? wanted : 0;
    this.#draw();
    this.goToStep(step);
    this.root.ariaBusy = "false";
  }

  turn(direction) {
    const next = this.list.neighbour(direction);
    if (next) {
      this.open(next.place);
    }
  }

  nextHypothesis() {
    this.open(this.sentence.place, (this.chosen + 1) % this.sentence.hypotheses.length);
  }

  goToStep(wanted) {
    const count = this.hypothesis.steps.length;
    const step = Math.max(0, Math.min(count, wanted));
    this.step = step;
    const { back, forward, slider, position, steps, reasons, reasonTitle } = this.parts;
    const phrase = this.hypothesis.steps[step - 1];
    markStep(this.root, step);
    slider.value = step;
    back.disabled = step === 0;
    forward.disabled = step === count;
    position.textContent = phrase ? `step ${step} of ${count}` : `all ${counted(count, "step")}`;
    replace(
      reasonTitle,
      phrase
        ? [
            `Step ${step}: `,
            html("bdi", {}, phrase.sourceText),
            phrase.targetText && [" → ", html("bdi", {}, phrase.targetText)],
          ]
        : "What fires, by weight",
    );
    replace(
      reasons,
      reasonTable(this.hypothesis, step, this.list.sought, (words) => pointAt(this.root, words)),
    );
    reasons.scrollTop = 0;
    for (const row of steps.querySelectorAll("[data-row]")) {
      row.setAttribute("aria-current", Number(row.dataset.row) === step);
      if (Number(row.dataset.row) === step) {
        reveal(steps, row);
      }
    }
    for (const pane of this.root.querySelectorAll(".canvas")) {
      const now = pane.querySelector(".word.now, .taken.now");
      if (now) {
        reveal(pane, now, 0);
      }
    }
    this.changed();
  }

  #draw() {
    const { sentence, hypothesis } = this;
    const goToStep = (step) => this.goToStep(step === this.step ? 0 : step);
    const key = (colour, text) => html("span", {}, html("i", { class: `key ${colour}` }), text);
    const named = (figure) => `sentence-${sentence.number}-${figure}`;
    this.parts = {
      back: button("←", () => this.goToStep(this.step - 1), { "aria-label": "Previous step" }),
      forward: button("→", () => this.goToStep(this.step + 1), { "aria-label": "Next step" }),
      slider: html("input", {
        type: "range",
        min: 0,
        max: hypothesis.steps.length,
        "aria-label": "Step",
        oninput: (event) => this.goToStep(Number(event.target.value)),
      }),
      position: html("span", { class: "note", id: "position", "aria-live": "polite" }),
      steps: html("div", { class: "scroll short", id: "steps" }, stepTable(hypothesis, goToStep)),
      reasons: html("div", { class: "scroll short", id: "reasons" }),
      reasonTitle: html("span"),
    };
    const { back, forward, slider, position, steps, reasons, reasonTitle } = this.parts;
    const path = figureCard({
      title: "Reordering path",
      name: named("path"),
      figure: pathFigure(sentence, hypothesis, goToStep),
      footer: [
        key("kept", "to the right"),
        key("swapped", "back to the left"),
        "numbers give the order of the translation",
      ],
    });
    replace(
      this.root,
      this.#heading(),
      sentence.words.length > WORDS_IN_VIEW && html("p", { dir: "auto" }, sentence.words.join(" ")),
      sentence.hypotheses.length > 1 &&
        html(
          "section",
          { class: "card" },
          html(
            "div",
            { class: "scroll short" },
            sentence.hypotheses.map((one, index) => this.#choice(one, index)),
          ),
        ),
      hypothesis.mismatches.length > 0 &&
        html("div", { class: "alert" }, html("b", {}, "The n-best list differs. "), hypothesis.mismatches.join("; ")),
      figureCard({
        title: "Tree and translation",
        name: named("tree"),
        figure: treeFigure(sentence, hypothesis, goToStep),
        tools: [back, slider, forward, position],
        footer: [key("kept", "order kept"), key("swapped", "swapped"), spacer(), this.#keys()],
      }),
      html("div", { class: "pair" }, card("Steps", note("weighted scores"), steps), card(reasonTitle, null, reasons)),
      sentence.hypotheses.length > 1 &&
        comparisonCard(sentence, sentence.hypotheses[Math.max(1, this.chosen)], (words) => pointAt(this.root, words)),
      sentence.matrix
        ? html(
            "div",
            { class: sentence.words.length > WORDS_IN_VIEW / 2 ? "stack" : "pair" },
            path,
            this.#matrixCard(named("edges")),
          )
        : path,
    );
  }

  #heading() {
    const turn = (label, direction) =>
      button(label, () => this.turn(direction), { disabled: this.list.neighbour(direction) ? null : "" });
    return html(
      "div",
      { class: "bar" },
      html("h1", {}, `Sentence ${this.sentence.number}`),
      html(
        "span",
        { class: "note", title: [this.sentence.location, this.hypothesis.location].filter(Boolean).join("\n") },
        this.hypothesis.location.split(/[\\/]/).at(-1),
      ),
      spacer(),
      sentenceIndex.length > 1 && [turn("Previous", -1), turn("Next", 1)],
    );
  }

  #choice(hypothesis, index) {
    const text = hypothesis.target.length > 0 ? hypothesis.target.join(" ") : hypothesis.order;
    const score =
      hypothesis.total === null
        ? `${signed(hypothesis.score)} from these features`
        : `${signed(hypothesis.total)} in the list`;
    return button(
      [html("b", {}, hypothesis.label), html("bdi", {}, text), html("span", { class: "note number" }, score)],
      () => this.open(this.sentence.place, index),
      { class: "hypothesis", title: hypothesis.location, "aria-pressed": index === this.chosen },
    );
  }

  #keys() {
    const keys = (meaning, ...names) =>
      html(
        "span",
        {},
        names.map((name) => [html("kbd", {}, name), " "]),
        meaning,
      );
    return [
      keys("step", "←", "→"),
      keys("all steps", "Esc"),
      this.sentence.hypotheses.length > 1 && keys("hypothesis", "H"),
      sentenceIndex.length > 1 && [keys("sentence", "J", "K"), keys("find", "/")],
    ];
  }

  #matrixCard(name) {
    const readout = html("b", { id: "edge-readout" });
    return figureCard({
      title: "Edge scores",
      name,
      tools: note("from the row's word to the column's"),
      figure: matrixFigure(this.sentence, this.hypothesis, (text) => replace(readout, text)),
      footer: [html("span", { class: "swapped" }, "●"), "an edge of this path", spacer(), readout],
    });
  }
}
