"""Parses each line of standard input with spaCy, and writes it as one sentence of CoNLL-U.

Arguments: the model, and "tokens" for text that is cut already or "raw" for text that spaCy is to cut.
"""

import os
import sys

# Only a type checker takes this for true. An import here would run before sys.path is made safe.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from spacy.language import Language
    from spacy.tokens import Doc

# The working directory comes first for "python -c", and a user's file there must not pass for a module.
sys.path = [folder for folder in sys.path if folder]

# There is a process for each core, so their matrix libraries must not each take all cores.
for variable in ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]:
    os.environ.setdefault(variable, "1")

READ_BYTES = 1 << 16
# Larger batches take more memory and are no faster on a CPU.
BATCH_LINES = 64


def load(model: str) -> "Language":
    try:
        import spacy
    except ImportError as error:
        sys.exit(
            f"{sys.executable} cannot import spaCy ({error}); install it, or name another interpreter with --python"
        )
    try:
        nlp = spacy.load(model, exclude=["ner"])
    except OSError:
        sys.exit(f"spaCy has no model '{model}'; get it with: {sys.executable} -m spacy download {model}")
    if not any("token.dep" in nlp.get_pipe_meta(name).assigns for name in nlp.pipe_names):
        sys.exit(f"the spaCy model '{model}' has no dependency parser")
    return nlp


def arrivals() -> "Iterator[list[str]]":
    """The whole lines that have come so far, again and again. A pipe is answered without waiting for more."""
    pending = b""
    while data := os.read(sys.stdin.fileno(), READ_BYTES):
        *lines, pending = (pending + data).split(b"\n")
        yield [line.decode() for line in lines]


def one_sentence(nlp: "Language", line: str) -> "Doc":
    from spacy.tokens import Doc

    words = line.split()
    return Doc(nlp.vocab, words=words, sent_starts=[position == 0 for position in range(len(words))])


def conllu(doc: "Doc") -> str:
    rows = []
    for word in doc:
        head = 0 if word.head.i == word.i else word.head.i + 1
        columns = [word.i + 1, word.text, word.lemma_, word.pos_, word.tag_, word.morph, head, word.dep_, "", ""]
        rows.append("\t".join(str(column) or "_" for column in columns) + "\n")
    return "".join(rows) + "\n"


def main(model: str, mode: str) -> None:
    nlp = load(model)
    for lines in arrivals():
        inputs = lines if mode == "raw" else [one_sentence(nlp, line) for line in lines]
        for doc in nlp.pipe(inputs, batch_size=BATCH_LINES):
            sys.stdout.buffer.write(conllu(doc).encode())
            sys.stdout.buffer.flush()


main(*sys.argv[1:])
