// The page on a phone and on a desktop.

import { expect, test } from "@playwright/test";

import { openFile, run, visit } from "./support";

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

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 600 }, hasTouch: true, isMobile: true });

  for (const [what, dialect, code, pane] of [
    ["the output", "floor", "f: -> 6 * 7", "#output"],
    ["an error", "grammer", "Disp 1\nDisp 2\nDisp 3", "#error"],
    ["a warning", "uscript", "A [= 1\ni ?= 5\nPRINT $A.$i", "#warnings"],
  ] as const) {
    test(`Run shows ${what}`, async ({ page }) => {
      await visit(page, dialect, code);
      await expect(page.locator("#listing")).not.toBeEmpty();
      await expect(page.locator("#run")).toBeInViewport({ ratio: 1 });
      await run(page);
      await expect(page.locator(pane)).not.toBeEmpty();
      for (const seen of [pane, "#status"]) await expect(page.locator(seen)).toBeInViewport({ ratio: 0.99 });
    });
  }

  test("Stop stays beside the output of an endless run", async ({ page }) => {
    await visit(page, "mathpp", "1\n1>$");
    await page.locator("#run").tap();
    await expect(page.locator("#output")).not.toBeEmpty();
    for (const seen of ["#output", "#stop"]) await expect(page.locator(seen)).toBeInViewport({ ratio: 0.99 });
  });

  test("a file that does not open says so on the screen", async ({ page }) => {
    await visit(page, "grammer");
    await openFile(page, "cut.mbc", Buffer.from("\x89MBC", "latin1"));
    await expect(page.locator("#error")).toBeInViewport({ ratio: 0.99 });
  });

  test("a tap on an op shows its meaning", async ({ page }) => {
    await visit(page, "mathpp", "?+2");
    await page.locator("#listing").getByText("float_add").tap();
    await expect(page.getByRole("tooltip")).toContainText("a = b + c");
    await expect(page.getByRole("tooltip")).toBeInViewport({ ratio: 1 });
    await page.locator("#crib").tap();
    await expect(page.getByRole("tooltip")).toBeHidden();
  });
});
