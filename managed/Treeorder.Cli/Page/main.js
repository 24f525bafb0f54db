// Tabs, keys, the theme, and the address, which names what is shown so that it can be sent to a colleague.

let currentTab = null;
const sentenceView = new SentenceView(byId("sentence"), byId("sentence-list"), writeAddress);

function seekFeature(name) {
  showTab("sentences");
  sentenceView.list.seek(name);
}

function drawSentences() {
  if (sentenceIndex.length > 0) {
    sentenceView.open(0);
  } else {
    replace(byId("sentence"), html("p", { class: "empty" }, "No sentence was selected for this report."));
  }
}

const tabs = [
  { id: "sentences", title: "Sentences", present: Boolean(report.index), draw: drawSentences },
  {
    id: "features",
    title: "Features",
    present: sentenceIndex.length > 0,
    draw: (root) => drawFeatures(root, seekFeature),
  },
  { id: "corpus", title: "Corpus", present: report.systems.length > 0, draw: drawCorpus },
  { id: "tuning", title: "Tuning", present: Boolean(report.tuning), draw: drawTuning },
].filter((tab) => tab.present);

function showTab(id) {
  currentTab = tabs.find((tab) => tab.id === id) ?? tabs[0];
  for (const tab of tabs) {
    byId(`${tab.id}-view`).hidden = tab !== currentTab;
    tab.button.setAttribute("aria-current", tab === currentTab);
  }
  if (!currentTab.drawn) {
    currentTab.draw(byId(`${currentTab.id}-view`));
  }
  currentTab.drawn = true;
  writeAddress();
}

function writeAddress() {
  const { sentence, chosen, step } = sentenceView;
  const place =
    currentTab.id === "sentences" && sentence
      ? { sentence: sentence.number, hypothesis: chosen + 1, step }
      : { view: currentTab.id };
  try {
    history.replaceState(null, "", `#${new URLSearchParams(place)}`);
  } catch {
    // Browsers refuse this in a sandboxed frame, and while a key repeats fast. The page works without it.
  }
}

function readAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const whole = (name) => Number.parseInt(asked.get(name), 10) || 0;
  showTab(asked.get("view"));
  const entry = sentenceIndex.find(({ number }) => number === whole("sentence"));
  if (entry) {
    sentenceView.open(entry.place, whole("hypothesis") - 1, whole("step"));
  }
}

const KEYS = {
  arrowright: () => sentenceView.goToStep(sentenceView.step + 1),
  arrowleft: () => sentenceView.goToStep(sentenceView.step - 1),
  escape: () => sentenceView.goToStep(0),
  h: () => sentenceView.nextHypothesis(),
  j: () => sentenceView.turn(1),
  k: () => sentenceView.turn(-1),
  "/": () => sentenceView.list.search.focus(),
};

function handleKey(event) {
  const action = KEYS[event.key?.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target.type === "search") {
    return;
  }
  if (currentTab.id !== "sentences" || !sentenceView.sentence) {
    return;
  }
  event.preventDefault();
  action();
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  byId("theme").textContent = dark ? "Light" : "Dark";
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
setTheme(prefersDark.matches);
prefersDark.addEventListener("change", (event) => setTheme(event.matches));
byId("theme").addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
byId("verdict").textContent = report.verdict ?? "";
byId("verdict").title = report.verdict ?? "";
for (const tab of tabs) {
  tab.button = button(tab.title, () => showTab(tab.id));
}
replace(
  byId("tabs"),
  tabs.map((tab) => tab.button),
);
addEventListener("keydown", handleKey);
addEventListener("hashchange", readAddress);
readAddress();
document.body.ariaBusy = "false";
