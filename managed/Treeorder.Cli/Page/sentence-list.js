// The list of sentences, filtered by words, by number or by a feature that fires.

const LIST_PAGE = 200;

class SentenceList {
  /** The feature whose sentences are listed, or null. */
  sought = null;
  #matches = sentenceIndex;
  #shown = LIST_PAGE;
  #current = 0;

  constructor(root, open) {
    this.open = open;
    this.search = html("input", {
      type: "search",
      placeholder: "Find words or a number",
      "aria-label": "Find a sentence",
      oninput: () => this.#filter(),
      onkeydown: (event) => {
        if (event.key !== "Enter" || this.#matches.length === 0) {
          return;
        }
        open(this.#matches[0].place);
        this.search.blur();
      },
    });
    this.status = html("div", { class: "bar" });
    this.entries = html("div", { class: "entries" });
    root.hidden = sentenceIndex.length < 2;
    replace(root, html("div", { class: "filters" }, this.search, this.status), this.entries);
    this.#filter();
  }

  seek(name) {
    this.sought = name;
    this.search.value = "";
    this.#filter();
    this.open(name?.places[0] ?? this.#current);
  }

  /** The listed sentence after the current one, or before it. */
  neighbour(direction) {
    return direction > 0
      ? this.#matches.find((entry) => entry.place > this.#current)
      : this.#matches.findLast((entry) => entry.place < this.#current);
  }

  select(place) {
    this.#current = place;
    const needed = this.#matches.findIndex((entry) => entry.place === place) + 1;
    if (needed > this.#shown) {
      this.#shown = needed + LIST_PAGE;
      this.#draw();
    }
    this.entries.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const entry = this.entries.querySelector(`[data-place="${place}"]`);
    entry?.setAttribute("aria-current", true);
    if (entry) {
      reveal(this.entries, entry, 0);
    }
  }

  #filter() {
    const query = this.search.value.trim();
    const holds = matcher(query);
    const among = this.sought ? this.sought.places.map((place) => sentenceIndex[place]) : sentenceIndex;
    const numbered = among.filter((entry) => String(entry.number) === query);
    this.#matches = numbered.length > 0 ? numbered : among.filter((entry) => holds(entry.text));
    this.#shown = LIST_PAGE;
    this.#draw();
  }

  #draw() {
    const entry = ({ place, number, text, differs }) =>
      button(
        [note(String(number)), differs && html("span", { class: "badge swapped" }, "differs"), html("bdi", {}, text)],
        () => this.open(place),
        { class: "entry", title: text, "data-place": place, "aria-current": place === this.#current || null },
      );
    const more = () => {
      this.#shown += 5 * LIST_PAGE;
      this.#draw();
    };
    replace(
      this.entries,
      this.#matches.slice(0, this.#shown).map(entry),
      this.#matches.length > this.#shown && button("Show more", more, { class: "more" }),
    );
    replace(
      this.status,
      note(
        counted(this.#matches.length, "sentence"),
        this.sought && [" with ", html("b", {}, this.sought.wording || this.sought.name)],
      ),
      this.sought && button("Show all", () => this.seek(null)),
    );
  }
}
