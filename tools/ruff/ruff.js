// Does what "ruff check" and "ruff format --check" do, with the settings in pyproject.toml. --write formats the files.
// Debian 12 has no Ruff, and the build that its makers publish for npm is a library with no command.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { parse } from "smol-toml";

// Optimising the WebAssembly would take many times as long as the checks do.
setFlagsFromString("--liftoff-only");
const { default: ruff } = await import("@astral-sh/ruff-wasm-nodejs");

function openWorkspace() {
  const project = parse(readFileSync(new URL("../../pyproject.toml", import.meta.url), "utf8"));
  return new ruff.Workspace(project.tool.ruff, ruff.PositionEncoding.Utf32);
}

function firstChangedLine(before, after) {
  const afterLines = after.split("\n");
  const beforeLines = before.split("\n");
  const index = beforeLines.findIndex((line, position) => line !== afterLines[position]);
  return index < 0 ? beforeLines.length : index + 1;
}

function findFaults(workspace, path) {
  const text = readFileSync(path, "utf8");
  const diagnostics = workspace.check(text);
  const faults = diagnostics.map(
    ({ start_location: start, code, message }) => `${path}:${start.row}:${start.column}: ${code} ${message}`,
  );
  // The formatter throws on a file that does not parse.
  if (diagnostics.some(({ code }) => code === "invalid-syntax")) {
    return faults;
  }
  const formatted = workspace.format(text);
  if (formatted !== text) {
    const line = firstChangedLine(text, formatted);
    faults.push(`${path}:${line}: not formatted; run: node tools/ruff/ruff.js --write ${path}`);
  }
  return faults;
}

const { values, positionals: paths } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
if (paths.length === 0) {
  console.error("Usage: node tools/ruff/ruff.js [--write] FILE.py ...");
  process.exit(2);
}
const workspace = openWorkspace();
for (const path of paths) {
  if (values.write) {
    writeFileSync(path, workspace.format(readFileSync(path, "utf8")));
  }
  for (const fault of findFaults(workspace, path)) {
    console.error(fault);
    process.exitCode = 1;
  }
}
