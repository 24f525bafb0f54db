// Every feature that fires in the report, to search and sort.

const FEATURE_PAGE = 150;

const FEATURE_COLUMNS = [
  { title: "Feature", measure: (name) => name.feature },
  { title: "Meaning", measure: (name) => name.wording },
  { title: "Name", measure: (name) => name.name },
  { title: "Weight", measure: (name) => name.weight, format: signed },
  { title: "Value", measure: (name) => name.total, format: plain },
  { title: "Score", measure: (name) => name.total * name.weight, format: signed },
  { title: "Sentences", measure: (name) => name.places.length, format: plain },
];

function drawFeatures(root, seek) {
  const typeOf = new Map(report.features.map((feature) => [feature.name, feature.type]));
  const fired = featureNames
    .filter((name) => name.places.length > 0)
    .sort((a, b) => Math.abs(b.total * b.weight) - Math.abs(a.total * a.weight) || b.places.length - a.places.length);
  const state = { column: null, ascending: true, shown: FEATURE_PAGE };
  const restart = () => {
    state.shown = FEATURE_PAGE;
    draw();
  };
  const search = html("input", {
    type: "search",
    placeholder: "Search, as in: obj swapped",
    "aria-label": "Search features",
    size: 30,
    oninput: restart,
  });
  const family = html(
    "select",
    { "aria-label": "Feature", onchange: restart },
    html("option", { value: "" }, "All features"),
    report.features.map(({ name, type }) => html("option", { value: name }, `${name}: ${type}`)),
  );
  const count = note();
  const body = html("tbody");
  const pager = html("div");
  const headings = FEATURE_COLUMNS.map((column) =>
    html(
      "th",
      { scope: "col", class: column.format && "number" },
      button(
        column.title,
        () => {
          state.ascending = state.column === column ? !state.ascending : !column.format;
          state.column = column;
          restart();
        },
        { class: "plain" },
      ),
    ),
  );
  const row = (name) =>
    html(
      "tr",
      { class: "pick", onclick: () => seek(name) },
      cell(name.feature),
      cell(html("button", { type: "button", class: "plain" }, name.wording || typeOf.get(name.feature))),
      cell(html("code", {}, name.name)),
      FEATURE_COLUMNS.filter((column) => column.format).map((column) =>
        numberCell(column.format(column.measure(name))),
      ),
    );

  function draw() {
    const holds = matcher(search.value);
    const rows = fired.filter(
      (name) => (family.value === "" || name.feature === family.value) && holds(`${name.wording} ${name.name}`),
    );
    if (state.column) {
      const { measure, format } = state.column;
      rows.sort(
        (a, b) =>
          (state.ascending ? 1 : -1) * (format ? measure(a) - measure(b) : measure(a).localeCompare(measure(b))),
      );
    }
    const direction = state.ascending ? "ascending" : "descending";
    for (const [index, heading] of headings.entries()) {
      heading.ariaSort = FEATURE_COLUMNS[index] === state.column ? direction : null;
    }
    count.textContent = counted(rows.length, "feature");
    replace(body, rows.slice(0, state.shown).map(row));
    replace(
      pager,
      rows.length === 0 && html("p", { class: "empty" }, "No feature matches."),
      rows.length > state.shown &&
        button(
          "Show more",
          () => {
            state.shown += 5 * FEATURE_PAGE;
            draw();
          },
          { class: "more" },
        ),
    );
  }

  replace(
    root,
    card(
      "Features that fire",
      [search, family, count, spacer(), note("Choose one to see its sentences.")],
      html(
        "div",
        { class: "scroll" },
        html("table", { id: "feature-table" }, html("thead", {}, html("tr", {}, headings)), body),
        pager,
      ),
      "Values and scores are summed over all hypotheses of this report.",
    ),
  );
  draw();
}
