// The built site, in Chromium.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { expect, type Page, test } from "@playwright/test";

const repository = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

async function visit(page: Page, dialect?: string, code = ""): Promise<void> {
  await page.goto(dialect ? `#${new URLSearchParams({ dialect, code })}` : "");
  await expect(page.locator("#run")).toBeEnabled();
}

async function run(page: Page): Promise<void> {
  await page.locator("#run").click();
  await expect(page.locator("#status")).toHaveText(/Ran in|Failed after|Did not run/);
}

const openFile = (page: Page, name: string, buffer: Buffer): Promise<void> =>
  page.locator("#file").setInputFiles({ name, mimeType: "application/octet-stream", buffer });

/** Runs the binary that `MVM` names, or else builds one. */
function mvm(...words: string[]): Buffer {
  const built = process.env["MVM"];
  return execFileSync(built ?? "cargo", built ? words : ["run", "--quiet", "--", ...words], { cwd: repository("") });
}

test("every example runs, with its crib and its colours", async ({ page }) => {
  await visit(page);
  for (const language of ["Math++", "Floor", "Grammer", "uScript", "hatemath"]) {
    await page.locator("#dialect").selectOption({ label: language });
    await expect(page.locator("#crib-title")).toContainText(language);
    const examples = (await page.locator("#example option").allTextContents()).slice(1);
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      await page.locator("#example").selectOption(example);
      await run(page);
      await expect(page.locator("#error")).toBeEmpty();
      await expect(page.locator("#output")).not.toBeEmpty();
      await expect(page.locator(".token-operator").first()).toBeVisible();
    }
  }
});

test("Math++ is numbered as its jumps count", async ({ page }) => {
  await visit(page, "mathpp", "#!/usr/bin/env mvm\n1>a 2>b 3>c\n\na");
  await expect(page.locator(".cm-lineNumbers .cm-gutterElement")).toHaveText(["", "1–3", "4", "5"]);
});

test("Grammer's symbols have buttons, and mistakes are underlined as they are typed", async ({ page }) => {
  await visit(page, "grammer");
  await page.getByRole("button", { name: "𝑒" }).click();
  await page.keyboard.type(":Disp A");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Disp");
  await expect(page.locator("#findings")).toContainText("print with `Text(");
  await page.locator(".cm-lintRange-error").hover();
  await expect(page.locator(".cm-tooltip")).toContainText("help:");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("A+");
  await expect(page.locator(".cm-lintRange-warning")).toHaveText("+");
});

test("input, arguments and the seed reach the program", async ({ page }) => {
  await visit(page, "mathpp", "?*2\n$rand");
  await page.locator("#input").fill("21");
  await page.locator("#seed").fill("1");
  await run(page);
  await expect(page.locator("#output")).toHaveText("42.0\n0.8116121588818848");
  await visit(page, "floor", "up: x -> x+1\nf: n -> up^n 0");
  await page.locator("#arguments").fill("100000000000000000000");
  await run(page);
  await expect(page.locator("#output")).toHaveText("100000000000000000000");
});

test("a flood is capped, an endless loop is stopped, and none of it makes a request", async ({ page, context }) => {
  await visit(page, "mathpp", "1\n1>$");
  const requests: string[] = [];
  context.on("request", (request) => requests.push(request.url()));
  for (const stop of [() => page.locator("#stop").click(), () => page.keyboard.press("Escape")]) {
    await page.locator("#run").click();
    await expect(page.locator("#output em")).toContainText("not shown");
    await stop();
    await expect(page.locator("#status")).toHaveText("Stopped");
  }
  expect((await page.locator("#output").textContent())?.length).toBeLessThan(101_000);
  expect(requests.filter((address) => !address.startsWith("blob:"))).toEqual([]);
});

test("output appears before a DELAY ends, and the limits work", async ({ page }) => {
  await visit(page, "uscript", "PRINT early\nDELAY 100 sec\nPRINT late");
  await page.locator("#run").click();
  await expect(page.locator("#output")).toHaveText("early");
  await page.locator("#stop").click();
  await page.getByText("Limits").click();
  await page.locator("#timeout").fill("0.2");
  await run(page);
  await expect(page.locator("#error")).toContainText("time limit");
  await visit(page, "mathpp", "1>$");
  await page.locator("#maxSteps").fill("100");
  await run(page);
  await expect(page.locator("#error")).toContainText("100 steps");
});

test("the listings follow the cursor and the optimiser", async ({ page }) => {
  await visit(page, "mathpp", "?>a\na+2*3");
  await expect(page.locator("#listing .current").last()).toContainText("read_float");
  await page.locator(".cm-line").nth(1).click();
  await expect(page.locator("#listing .current").first()).toHaveText("; 2: a+2*3");
  await expect(page.locator("#listing")).not.toContainText("float_multiply");
  await page.getByLabel("Optimise").uncheck();
  await page.getByLabel("IR", { exact: true }).check();
  await expect(page.locator("#listing")).toContainText("= float_multiply");
  await page.locator("#listing").getByText("read_float").click();
  await expect(page.locator(".cm-activeLine")).toHaveText("?>a");
});

test("a run leaves its time, its variables and its counts", async ({ page }) => {
  await visit(page, "grammer", "0→S\nFor(I,1,10\nS+I→S\nEnd");
  await run(page);
  await expect(page.locator("#status")).toHaveText(/Ran in [\d.]+ m?s/);
  await expect(page.locator("#variables div")).toHaveText(["I11", "S55"]);
  await expect(page.locator(".heat")).toHaveText(["1×", "1×", "10×", "10×"]);
  await visit(page, "floor", "next: x -> 1 + 1/x\nf: -> next^5 1");
  await run(page);
  await expect(page.locator(".heat")).toHaveText(["5×", "1×"]);
});

test("a run's warnings are shown with their lines, and underlined", async ({ page }) => {
  await visit(page, "uscript", "x ?= MATH 2 - 7\nr ?= EVAL $x < 3\nPRINT $r");
  await expect(page.locator("#listing")).toContainText("halt");
  await run(page);
  await expect(page.locator("#output")).toHaveText("FALSE");
  await expect(page.locator("#warnings")).toContainText("program.uscript:2:");
  await expect(page.locator(".cm-line").nth(1).locator(".cm-lintRange-warning")).toBeVisible();
  await visit(page, "floor", "f: n -> n");
  await page.locator("#arguments").fill("1 2");
  await run(page);
  await expect(page.locator("#warnings")).toHaveText(/^warning: the program takes 1 of the 2 arguments/);
});

test("a saved .mbc has the command line's bytes, and opens again", async ({ page }) => {
  test.setTimeout(900_000);
  await visit(page);
  for (const name of ["pi.mpp", "root.floor", "loan.uscript", "circle.gram"]) {
    const path = repository(`examples/${name}`);
    await openFile(page, name, readFileSync(path));
    await expect(page.locator("#name")).toHaveText(name);
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#save").click()]);
    const saved = readFileSync(await download.path());
    expect(saved).toEqual(mvm("compile", path, "-o", "-"));
    await openFile(page, download.suggestedFilename(), saved);
    await expect(page.locator("#name")).toHaveText(/\.mbc$/);
    await expect(page.locator("#listing")).toContainText("; line");
  }
  await run(page);
  await expect(page.locator("#output")).not.toBeEmpty();
});

test("a calculator's file opens, and a damaged file loses nothing", async ({ page }) => {
  const cases = readFileSync(repository("tests/cases/grammer-more.jsonl"), "utf8").split("\n");
  const item = JSON.parse(cases.find((line) => line.includes("8xp/commands")) ?? "");
  await visit(page);
  await openFile(page, item.file, Buffer.from(item.source_base64, "base64"));
  await expect(page.locator(".cm-content")).toContainText("G-T→P");
  await run(page);
  await expect(page.locator("#output")).toHaveText(item.stdout);
  await openFile(page, "cut.mbc", Buffer.from("\x89MBC", "latin1"));
  await expect(page.locator("#error")).toContainText("truncated");
  await expect(page.locator(".cm-content")).toContainText("G-T→P");
});

test("a link carries the program and runs nothing, and the draft outlives it and a reload", async ({ page }) => {
  await visit(page, "grammer");
  await page.locator(".cm-content").fill("6*7→θ");
  await page.locator("#share").click();
  const link = page.url();
  await page.locator(".cm-content").fill("2+2");
  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator(".cm-content")).toHaveText("6*7→θ");
  await expect(page.locator("#listing")).toContainText("halt");
  await expect(page.locator("#output")).toBeEmpty();
  await visit(page);
  await expect(page.locator(".cm-content")).toHaveText("2+2");
});

test("a program's text and output are only text", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await visit(page, "uscript", `x ?= ${markup}\nPRINT $x\ny ?= MATH $x`);
  await run(page);
  for (const pane of ["#output", "#variables", "#listing", "#error"])
    await expect(page.locator(pane)).toContainText("<img src=x");
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("it works by keyboard alone", async ({ page }) => {
  await visit(page, "mathpp");
  const source = page.getByLabel("Source");
  for (let presses = 0; presses < 10 && !(await source.evaluate((it) => it === document.activeElement)); presses++) {
    await page.keyboard.press("Tab");
  }
  await page.keyboard.type("6*7");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.locator("#output")).toHaveText("42.0");
  await page.keyboard.press("Tab");
  await expect(page.locator("#input")).toBeFocused();
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`it fits a phone and a desktop, in ${colorScheme}`, async ({ page }, { outputDir }) => {
    await page.emulateMedia({ colorScheme });
    await visit(page);
    for (const [width, dialect] of [
      [1280, "mathpp"],
      [360, "grammer"],
    ] as const) {
      await page.setViewportSize({ width, height: 800 });
      await page.locator("#dialect").selectOption(dialect);
      await run(page);
      await page
        .locator(".cm-line")
        .nth(dialect === "mathpp" ? 5 : 0)
        .click();
      await expect(page.locator("#listing")).toContainText("halt");
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await page.screenshot({ path: `${outputDir}/${width}.png`, fullPage: true });
    }
    await expect(page.locator("body")).toHaveCSS(
      "background-color",
      colorScheme === "dark" ? "rgb(20, 23, 28)" : "rgb(244, 245, 247)",
    );
  });
}
