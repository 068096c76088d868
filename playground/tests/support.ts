// What the tests of the page share.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { expect, type Page } from "@playwright/test";

export const repository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export async function visit(page: Page, dialect?: string, code = ""): Promise<void> {
  await page.goto(dialect ? `#${new URLSearchParams({ dialect, code })}` : "");
  await expect(page.locator("#run")).toBeEnabled();
}

export async function run(page: Page): Promise<void> {
  await page.locator("#run").click();
  await expect(page.locator("#status")).toHaveText(/Ran in|Failed after|Did not run/);
}

export const openFile = (page: Page, name: string, buffer: Buffer): Promise<void> =>
  page.locator("#file").setInputFiles({ name, mimeType: "application/octet-stream", buffer });

/** Runs the binary that `MVM` names, or else builds one. */
export function mvm(...words: string[]): Buffer {
  const built = process.env["MVM"];
  return execFileSync(built ?? "cargo", built ? words : ["run", "--quiet", "--", ...words], { cwd: repository("") });
}

/** The file that a button downloads. */
export async function save(page: Page, button: string): Promise<{ name: string; bytes: Buffer }> {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
