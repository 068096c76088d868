// No action loses a draft, but for deleting it.

import { readFileSync } from "node:fs";

import { expect, type Page, test } from "@playwright/test";

import { openFile, repository, visit } from "./support";

const source = (page: Page) => page.getByLabel("Source");
const listed = (page: Page) => page.locator("#program [label='Your drafts'] option");

async function reload(page: Page): Promise<void> {
  await page.reload();
  await expect(page.locator("#run")).toBeEnabled();
}

/** The text of each draft that the menu offers in a language. */
async function drafts(page: Page, dialect: string): Promise<string[]> {
  await page.locator("#dialect").selectOption(dialect);
  const texts = [];
  for (const option of await listed(page).all()) {
    await page.locator("#program").selectOption(await option.getAttribute("value"));
    texts.push(await source(page).innerText());
  }
  return texts.toSorted();
}

async function open(page: Page, name: string, bytes: Buffer): Promise<void> {
  await openFile(page, name, bytes);
  await expect(page.locator("#name")).toHaveText(name);
}

/** Each puts another program of the same language on the page. */
const REPLACEMENTS: Record<string, (page: Page) => Promise<unknown>> = {
  "an example": (page) => page.locator("#program").selectOption("pi.mpp"),
  "the example that it came from": (page) => page.locator("#program").selectOption("primes.mpp"),
  "a new program": (page) => page.locator("#program").selectOption("New program"),
  "a link": (page) => visit(page, "mathpp", "7*7"),
  "a link in a fresh page": (page) => page.goto("about:blank").then(() => visit(page, "mathpp", "7*7")),
  "a file": (page) => open(page, "other.mpp", Buffer.from("7*7")),
  "a file of the same name": (page) => open(page, "primes.mpp", Buffer.from("7*7")),
};

for (const [what, replace] of Object.entries(REPLACEMENTS)) {
  test(`a draft outlives ${what}, and edits to that`, async ({ page }) => {
    await visit(page);
    await source(page).fill("1+1");
    await replace(page);
    await expect(source(page)).not.toHaveText("1+1");
    await source(page).press("ControlOrMeta+z");
    await expect(source(page)).not.toHaveText("1+1");
    await page.locator("#seed").fill("5");
    await source(page).fill("2+2");
    await reload(page);
    await expect(source(page)).toHaveText("2+2");
    await expect(page.locator("#seed")).toHaveValue("5");
    expect(await drafts(page, "mathpp")).toEqual(["1+1", "2+2"]);
  });
}

test("undo after a change of language leaves both drafts, and each keeps its own history", async ({ page }) => {
  await visit(page);
  await source(page).fill("1+1");
  await page.locator("#dialect").selectOption("floor");
  await source(page).fill("f: -> 2");
  await page.locator("#dialect").selectOption("mathpp");
  await page.locator("#dialect").selectOption("floor");
  for (let presses = 0; presses < 3; presses++) await source(page).press("ControlOrMeta+z");
  await expect(source(page)).toContainText("greatest common divisor");
  await source(page).press("ControlOrMeta+Shift+Z");
  await reload(page);
  await expect(source(page)).toHaveText("f: -> 2");
  expect([await drafts(page, "floor"), await drafts(page, "mathpp")]).toEqual([["f: -> 2"], ["1+1"]]);
});

test("an .mbc, and a file of another language, replace no draft", async ({ page }) => {
  await visit(page);
  await source(page).fill("1+1");
  await page.locator("#dialect").selectOption("floor");
  await source(page).fill("f: -> 2");
  for (let times = 0; times < 2; times++) {
    await open(page, "other.mpp", Buffer.from("7*7"));
    await open(page, "sample.mbc", readFileSync(repository("tests/format-1/floor.mbc")));
  }
  await page.locator("#seed").fill("5");
  await expect(page.locator("#save-source")).toBeDisabled();
  await reload(page);
  expect([await drafts(page, "floor"), await drafts(page, "mathpp")]).toEqual([["f: -> 2"], ["1+1", "7*7"]]);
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

test("looking at examples makes no draft, and a reload shows the same one", async ({ page }) => {
  await visit(page);
  await page.locator("#dialect").selectOption("floor");
  await page.locator("#program").selectOption("root.floor");
  await reload(page);
  await expect(page.locator("#name")).toHaveText("root.floor");
  await expect(listed(page)).toHaveCount(0);
});

for (const hears of [true, false]) {
  test(`two tabs on one draft each keep their own text, ${hears ? "as it changes" : "though one was asleep"}`, async ({
    page,
    context,
  }) => {
    if (!hears)
      await page.addInitScript(() => addEventListener("storage", (event) => event.stopImmediatePropagation()));
    await visit(page);
    await source(page).fill("1+1");
    const other = await context.newPage();
    await visit(other);
    await expect(source(other)).toHaveText("1+1");
    await source(other).fill("2+2");
    await page.waitForFunction(() => Object.values(localStorage).some((text) => text.includes("2%2B2")));
    if (hears) await expect(listed(page)).toHaveCount(2);
    else await source(page).fill("3+3");
    await expect(listed(other)).toHaveCount(2);
    const own = hears ? "1+1" : "3+3";
    for (const [tab, text] of [
      [page, own],
      [other, "2+2"],
    ] as const) {
      await reload(tab);
      await expect(source(tab)).toHaveText(text);
    }
    expect(await drafts(page, "mathpp")).toEqual([own, "2+2"].toSorted());
  });
}

test("deleting asks first, takes one draft, and leaves it on the screen of another tab", async ({ page, context }) => {
  await visit(page);
  await expect(page.locator("#delete")).toBeDisabled();
  await source(page).fill("1+1");
  await page.locator("#program").selectOption("New program");
  await source(page).fill("2+2");
  const other = await context.newPage();
  await visit(other);
  page.once("dialog", (dialog) => dialog.dismiss());
  await page.locator("#delete").click();
  await expect(listed(page)).toHaveCount(2);
  page.once("dialog", (dialog) => dialog.accept());
  await page.locator("#delete").click();
  await expect(source(page)).toHaveText("1+1");
  await expect(listed(other)).toHaveCount(1);
  await expect(source(other)).toHaveText("2+2");
  await source(other).fill("3+3");
  await expect(listed(page)).toHaveCount(2);
  expect(await drafts(page, "mathpp")).toEqual(["1+1", "3+3"]);
});

const FAILURES: Record<string, () => void> = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
  "turned off": () => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  },
};

for (const [state, fail] of Object.entries(FAILURES)) {
  test(`with storage ${state}, the page says so, holds the drafts, and asks before it closes`, async ({ page }) => {
    await page.addInitScript(fail);
    await visit(page);
    await source(page).click();
    await source(page).fill("1+1");
    await expect(page.locator("#unsaved")).toBeVisible();
    await page.locator("#program").selectOption("pi.mpp");
    await page.locator("#dialect").selectOption("floor");
    expect(await drafts(page, "mathpp")).toEqual(["1+1"]);
    const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
    expect(dialog.type()).toBe("beforeunload");
    await dialog.accept();
  });
}

test("the drafts that an earlier page kept, one for each language, are still there", async ({ page }) => {
  await page.addInitScript(() => {
    localStorage.setItem("mvm-playground", "floor");
    localStorage.setItem("mvm-playground/floor", "dialect=floor&name=a.floor&code=2&arguments=3");
    localStorage.setItem("mvm-playground/mathpp", "dialect=mathpp&name=b.mpp&code=1");
  });
  await visit(page);
  await expect(page.locator("#arguments")).toHaveValue("3");
  expect([await drafts(page, "floor"), await drafts(page, "mathpp")]).toEqual([["2"], ["1"]]);
});
