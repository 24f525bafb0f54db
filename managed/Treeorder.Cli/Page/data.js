// Unpacks what PageData.cs wrote.

function unpack(base64) {
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = characters.charCodeAt(at);
  }
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const report = await unpack(byId("report-data").textContent);
const packedBlocks = byId("sentence-data").textContent.split("\n");
let latestBlock = { index: -1 };

const sentenceIndex = (report.index ?? []).map(([number, text, differs], place) => ({ place, number, text, differs }));

const featureNames = (report.names ?? []).map(([name, wording, key, weight, total, places]) => ({
  name,
  wording,
  key,
  weight,
  total,
  places,
  feature: name.split("_", 1)[0],
  sparse: name.includes("_"),
}));

function unpackReason([pattern, first, second, value, ...ids], words, step) {
  const [feature, kind, outcome, text] = report.patterns[pattern];
  const names = ids.map((id) => featureNames[id]);
  return {
    feature,
    kind,
    outcome,
    first,
    second,
    value,
    names,
    step,
    // The isolates keep right-to-left words in the order in which the pattern has them.
    text: text.replace(/\{([12])\}/g, (_, which) => `\u2068${words[which === "1" ? first : second]}\u2069`),
    score: value * sum(names, (name) => name.weight),
  };
}

function unpackHypothesis(packed, words) {
  const steps = packed.steps.map(([path, targets, future, packedReasons], index) => {
    const reasons = packedReasons.map((reason) => unpackReason(reason, words, index + 1));
    const start = Math.min(...path);
    const end = Math.max(...path);
    return {
      number: index + 1,
      path,
      targets,
      future,
      reasons,
      start,
      end,
      score: sum(reasons, (reason) => reason.score),
      sourceText: words.slice(start, end + 1).join(" "),
      targetText: targets
        .map((target) => packed.target[target] ?? "")
        .join(" ")
        .trim(),
    };
  });
  // A word that an unfinished derivation leaves out comes after every step.
  const stepOfWord = words.map(() => Infinity);
  for (const step of steps) {
    for (const word of step.path) {
      stepOfWord[word] = step.number;
    }
  }
  const path = steps.flatMap((step) => step.path);
  return {
    ...packed,
    steps,
    stepOfWord,
    path,
    reasons: steps.flatMap((step) => step.reasons),
    score: sum(steps, (step) => step.score),
    order: steps.map((step) => step.path.map((word) => words[word]).join(" ")).join(" / "),
  };
}

async function loadSentence(place) {
  const index = Math.floor(place / report.blockSentences);
  if (latestBlock.index !== index) {
    latestBlock = { index, sentences: unpack(packedBlocks[index]) };
  }
  const packed = (await latestBlock.sentences)[place % report.blockSentences];
  return {
    ...packed,
    place,
    hypotheses: packed.hypotheses.map((hypothesis) => unpackHypothesis(hypothesis, packed.words)),
  };
}
