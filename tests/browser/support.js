// Makes reports with the treeorder command, and opens them in Chromium. BrowserTests.cs finds both programs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [treeorder, executablePath] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "treeorder-"));
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
let reports = 0;

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export const inRepo = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function write(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Each word is [form, tag, head, label]. */
export function conllu(words) {
  const row = ([form, tag, head, label], index) => `${index + 1}\t${form}\t_\t${tag}\t_\t_\t${head}\t${label}\t_\t_\n`;
  return `${words.map(row).join("")}\n`;
}

export function report(...commandLine) {
  const path = join(scratch, `report-${++reports}.html`);
  execFileSync(treeorder, [...commandLine, "--format", "html", "--output", path], { stdio: "pipe" });
  return pathToFileURL(path).href;
}

/** Waits until the page has unpacked the sentence that it was asked for. */
export const settled = (page) => page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });

/** Runs the checks on the page, and fails if it wrote to the console, threw, or asked for anything but itself. */
export async function visit(address, check, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, offline: true, ...options });
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`error: ${error.stack}`));
  page.on(
    "request",
    (request) => request.url().split("#")[0] === address.split("#")[0] || faults.push(`request: ${request.url()}`),
  );
  try {
    await page.goto(address);
    await settled(page);
    await check(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/** Without the invisible marks that isolate each word's direction. */
export const texts = async (page, selector) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replace(/[\u2068\u2069]/g, ""));
