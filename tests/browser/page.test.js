import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { conllu, inRepo, report, settled, texts, visit, write } from "./support.js";

const example = (suffix) => inRepo(`examples/figure1/figure1.${suffix}`);
const figure1 = report(
  "inspect",
  "--parses",
  example("conllu"),
  "--derivation",
  example("derivation"),
  "--weights",
  example("weights"),
  "--steps",
  "0 4-5 2 1 3",
  "--tuning",
  inRepo("tests/fixtures/tuning/record-1.json"),
);

const firstFigure = (page) => page.locator(".canvas svg").first();
const fired = async (page) => (await texts(page, "#reasons tbody tr")).map((row) => row.match(/H\w+\(.*?\)/)[0]);

async function savedFigure(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[data-figure="${name}"]`)]);
  assert.equal(download.suggestedFilename(), `${name}.svg`);
  return readFileSync(await download.path(), "utf8");
}

test("keys and the mouse step through the derivation", () =>
  visit(figure1, async (page) => {
    assert.equal((await fired(page)).length, 11);
    assert.deepEqual((await firstFigure(page).locator(".arc.swapped text").allTextContents()).sort(), ["prep", "tmod"]);
    for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) {
      await page.keyboard.press(key);
    }
    assert.deepEqual(await fired(page), ["Hhc(在, 北京, left, io)", "Hsib(昨天, 在, sw)"]);
    assert.deepEqual(await texts(page, "#reasons tbody td:last-child"), ["+0.3500", "+0.0500"]);
    assert.deepEqual(await texts(page, ".word.target.now"), ["in"]);
    await firstFigure(page).getByText("Jokowi").click();
    assert.equal(await page.textContent("#position"), "step 1 of 5");
    await page.click('#steps [data-row="2"]');
    await page.hover("#reasons tbody tr");
    assert.deepEqual(await firstFigure(page).locator(".pointed text:not(.small)").allTextContents(), ["昨天", "发表"]);
    await page.reload();
    await settled(page);
    assert.equal(await page.textContent("#position"), "step 2 of 5");
    await page.keyboard.press("Escape");
    assert.equal(await page.textContent("#position"), "all 5 steps");
  }));

test("a comparison names what decided", () =>
  visit(figure1, async (page) => {
    await page.keyboard.press("h");
    assert.deepEqual(await texts(page, '.hypothesis[aria-pressed="true"] bdi'), [
      "佐科威 / 发表 讲话 / 在 / 昨天 / 北京",
    ]);
    assert.equal(await page.getByText("Why A wins by 0.3").count(), 1);
    assert.deepEqual(await texts(page, "#comparison tbody td"), [
      "DDP0B 在",
      "0",
      "1",
      "−0.3000",
      "+0.3000",
      "100%",
      "",
    ]);
  }));

test("the feature table searches and sorts, and leads to its sentences", () =>
  visit(`${figure1}#view=features`, async (page) => {
    await page.getByLabel("Search features").fill("_LL_ swapped");
    await page.getByRole("button", { name: "Weight" }).click();
    assert.deepEqual(await texts(page, "#feature-table td:nth-child(4)"), [
      "+0.4000",
      "+0.2000",
      "+0.1500",
      "+0.0500",
      "0",
    ]);
    await page.getByRole("button", { name: "Weight" }).click();
    await page.locator("#feature-table tbody tr").last().click();
    assert.match((await texts(page, "#reasons .sought"))[0], /Hhc\(发表, 在, right, sw\)/);
  }));

test("tuning curves and corpus figures show their data", () =>
  visit(figure1, async (page) => {
    await page.getByRole("button", { name: "Tuning" }).click();
    assert.deepEqual(await page.locator("#tuning-view svg").first().locator("title").allTextContents(), [
      "decoded, 1: 30.25",
      "decoded, 2: 31.5",
      "expected from the n-best lists, 2: 31.75",
    ]);
    await page.getByRole("button", { name: "Corpus" }).click();
    assert.deepEqual(
      await page.locator("#corpus-view tr", { hasText: "Broken subtrees" }).locator("td").allTextContents(),
      ["Broken subtrees", "0.0%", "100.0%"],
    );
  }));

test("stats has a page of its own", () =>
  visit(report("stats", "--parses", example("conllu"), "--derivation", example("derivation")), async (page) => {
    assert.deepEqual(await texts(page, "#tabs button"), ["Corpus"]);
    assert.match(await savedFigure(page, "distances"), /figure1.derivation, 3: 33.3333/);
  }));

test("the theme follows the system, and a saved figure is light whatever it is", () =>
  visit(
    figure1,
    async (page) => {
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(await background(), "rgb(17, 20, 25)");
      const saved = await savedFigure(page, "sentence-1-tree");
      assert.match(saved, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
      assert.match(saved, /fill="rgb\(27, 32, 40\)"[^>]*>佐科威</);
      assert.doesNotMatch(saved, /var\(|class=/);
      assert.equal(await background(), "rgb(17, 20, 25)");
      await page.click("#theme");
      assert.equal(await background(), "rgb(244, 245, 247)");
    },
    { colorScheme: "dark" },
  ));

test("markup in tokens, tags, labels and file names stays text", () => {
  const tokens = [
    "<script>",
    "</script><b>bold</b>",
    "&",
    '"',
    "'",
    "<!--",
    "{{report}}",
    "{2}",
    "$&",
    "__proto__",
    "]]>",
    "שלום",
  ];
  const parses = write(
    "trees.conllu",
    conllu(tokens.map((token, index) => [token, token, index === 0 ? 0 : 1, token])),
  );
  const links = write("<i>&.align", `${tokens.map((_, index) => `${index}-${tokens.length - 1 - index}`).join(" ")}\n`);
  const address = report(
    "inspect",
    "--parses",
    parses,
    "--alignment",
    links,
    "--target",
    write("target", `${tokens.join(" ")}\n`),
    "--add",
    "ds,path,shr",
  );
  return visit(address, async (page) => {
    assert.deepEqual(await firstFigure(page).locator(".word text:not(.small)").allTextContents(), [
      ...tokens,
      ...tokens,
    ]);
    assert.ok((await texts(page, "#reasons tr")).some((row) => row.includes("Hsib({2}, $&, sw)")));
    const saved = await savedFigure(page, "sentence-1-tree");
    const words = await page.evaluate(
      (text) =>
        [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map(
          (one) => one.textContent,
        ),
      saved,
    );
    assert.deepEqual(words.slice(-tokens.length), tokens);
    for (const tab of ["Features", "Corpus"]) {
      await page.getByRole("button", { name: tab, exact: true }).click();
    }
    assert.equal(await page.locator("#corpus-view th").last().textContent(), "<i>&.align");
    assert.equal(await page.locator("script").count(), 3);
    assert.equal(await page.locator("b", { hasText: /^bold$/ }).count(), 0);
  });
});

test("a 60-word sentence keeps its size, and the view follows the steps", () => {
  const words = Array.from({ length: 60 }, (_, index) => [
    `w${index}`,
    "NOUN",
    index && Math.max(1, index - (index % 3)),
    "compound:prt",
  ]);
  const scores = Array.from({ length: 61 }, (_, row) => words.map((_, to) => -Math.abs(to - row) / 4).join(" ")).join(
    "\n",
  );
  const config = write(
    "long.ini",
    `[feature]\nReorderingStructure name=RS0 scores=${write("long.scores", `${scores}\n`)}\n`,
  );
  const address = report(
    "inspect",
    "--parses",
    write("long.conllu", conllu(words)),
    "--config",
    config,
    "--steps",
    words.map((_, index) => 59 - index).join(" "),
  );
  return visit(address, async (page) => {
    const boxes = await firstFigure(page)
      .locator("text")
      .evaluateAll((all) => all.map((text) => text.getBoundingClientRect().toJSON()));
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom - 3 && b.top < a.bottom - 3;
    assert.equal(boxes.length, 4 * 60);
    assert.deepEqual(
      boxes.filter((box) => box.height < 11 || boxes.some((other) => overlap(box, other))),
      [],
    );
    await page.keyboard.press("ArrowRight");
    const now = await firstFigure(page).locator('[data-word="59"].now').boundingBox();
    assert.ok(now.x > 0 && now.x + now.width < 1400, `the step's word is at ${now.x}`);
    assert.equal(await page.locator(".taken").count(), 60);
    await page.locator(".taken.now").hover({ force: true });
    assert.equal(await page.textContent("#edge-readout"), "start → w59: −14.75");
    await page.getByRole("button", { name: "Fit" }).first().click();
    assert.ok((await firstFigure(page).boundingBox()).width < 1400);
  });
});

test("a report of 2,000 sentences draws only what is in use", () => {
  const trees = Array.from({ length: 2000 }, (_, index) =>
    conllu([
      [`n${index + 1}x`, "NOUN", 2, "nsubj"],
      ["runs", "VERB", 0, "root"],
    ]),
  );
  const address = report(
    "inspect",
    "--parses",
    write("many.conllu", trees.join("")),
    "--alignment",
    write("many.align", "0-1 1-0\n".repeat(2000)),
  );
  return visit(address, async (page) => {
    assert.ok((await page.locator("*").count()) < 1500);
    await page.keyboard.press("j");
    assert.equal(await page.textContent("h1"), "Sentence 2");
    await page.keyboard.press("/");
    await page.keyboard.type("n1999x\n");
    await settled(page);
    assert.equal(await page.textContent("h1"), "Sentence 1999");
  });
});
