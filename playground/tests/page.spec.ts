// The built site, in Chromium.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { mvm, openFile, repository, run, save, visit } from "./support";

test("every example runs, with its crib and its colours", async ({ page }) => {
  await visit(page);
  for (const language of ["Math++", "Floor", "Grammer", "uScript", "hatemath"]) {
    await page.locator("#dialect").selectOption({ label: language });
    await expect(page.locator("#crib-title")).toContainText(language);
    const examples = await page.locator("#program [label=Examples] option").allTextContents();
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      await page.locator("#program").selectOption(example);
      await run(page);
      await expect(page.locator("#error")).toBeEmpty();
      await expect(page.locator("#output")).not.toBeEmpty();
      await expect(page.locator(".token-operator").first()).toBeVisible();
    }
  }
});

test("each crib is the text of `mvm help`", async ({ page }) => {
  test.setTimeout(900_000);
  for (const dialect of ["mathpp", "floor", "grammer", "uscript", "hatemath"]) {
    await visit(page, dialect);
    await expect(page.locator("#dialect")).toHaveValue(dialect);
    const [title, ...cells] = await page.locator("#crib-title, #crib dt, #crib dd").allTextContents();
    expect(cells.length).toBeGreaterThan(0);
    expect(mvm("help", dialect).toString().replaceAll(/\s+/g, " ")).toContain(
      `${title}: ${cells.join(" ")}`.replaceAll(/\s+/g, " "),
    );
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
  await expect(page.locator("#findings")).toContainText("print with Text(");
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
  await page.locator("#listing").getByText("; 1: ?>a").click();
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
    const saved = await save(page, "Save .mbc");
    expect(saved.bytes).toEqual(mvm("compile", path, "-o", "-"));
    await openFile(page, saved.name, saved.bytes);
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
  const saved = await save(page, "Save source");
  expect(saved.name).toMatch(/\.gram$/);
  expect(saved.bytes.toString()).toContain("G-T→P");
  await openFile(page, "cut.mbc", Buffer.from("\x89MBC", "latin1"));
  await expect(page.locator("#error")).toContainText("truncated");
  await expect(page.locator(".cm-content")).toContainText("G-T→P");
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
  for (let presses = 0; presses < 15 && !(await source.evaluate((it) => it === document.activeElement)); presses++) {
    await page.keyboard.press("Tab");
  }
  await page.keyboard.type("6*7");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.locator("#output")).toHaveText("42.0");
  await page.keyboard.press("Tab");
  await expect(page.locator("#input")).toBeFocused();
});

test("Ctrl-Enter is mentioned, and starts again during a run", async ({ page }) => {
  await visit(page, "uscript", "PRINT first\nDELAY 100 sec");
  await expect(page.locator("#run").getByText("Ctrl-Enter")).toBeVisible();
  await page.getByLabel("Source").press("ControlOrMeta+Enter");
  await expect(page.locator("#output")).toHaveText("first");
  await page.getByLabel("Source").fill("PRINT second");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.locator("#status")).toHaveText(/Ran in/);
  await expect(page.locator("#output")).toHaveText("second");
  await expect(page.locator("#stop")).toBeDisabled();
});

test("a run that another program cuts short leaves nothing behind", async ({ page }) => {
  await visit(page, "mathpp", "1\n1>$");
  await page.locator("#run").click();
  await expect(page.locator("#output")).not.toBeEmpty();
  await page.locator("#dialect").selectOption("floor");
  await expect(page.locator("#listing")).toContainText("return_ratio");
  for (const pane of ["#output", "#status"]) await expect(page.locator(pane)).toBeEmpty();
});

for (const [dialect, line, script, refusal] of [
  ["uscript", "6 * 7\n", "x ?= 6\n$x * 7", "this is not a statement"],
  ["floor", "\n6 * 7", "g: x -> 7x\ng 6", "expected a definition"],
] as const) {
  test(`a bare expression of ${dialect} runs only as a program of one line`, async ({ page }) => {
    await visit(page, dialect, line);
    await run(page);
    await expect(page.locator("#output")).toHaveText("42");
    await page.getByLabel("Source").fill(script);
    await expect(page.locator("#findings")).toContainText(refusal);
    await page.getByRole("button", { name: "Save .mbc" }).click();
    await expect(page.locator("#error")).toContainText(refusal);
    await run(page);
    await expect(page.locator("#error")).toContainText(refusal);
    await expect(page.locator("#output")).toBeEmpty();
  });
}

test("findings name their lines, and lead to them", async ({ page }) => {
  await visit(page, "grammer", "1→A\n\nDisp A");
  await page.getByRole("button", { name: "error in line 3: " }).click();
  await expect(page.locator(".cm-activeLine")).toHaveText("Disp A");
  await visit(page, "mathpp", "#!/usr/bin/env mvm\n1+");
  await expect(page.locator("#findings")).toContainText("error in line 2 of the file: ");
  await visit(page, "mathpp", "1+\n".repeat(10));
  await expect(page.locator("#findings li").last()).toContainText("and 2 more");
});

test("Floor's arguments and result take each form, which a link carries", async ({ page }) => {
  await visit(page, "floor", "f: n -> n/3");
  for (const [argumentForm, word, resultForm, result] of [
    ["decimal", "31", "decimal", "31/3"],
    ["decimal", "-3/4", "decimal", "-1/4"],
    ["decimal", "93", "hexadecimal", "0x1f"],
    ["hexadecimal", "f", "binary", "0b101"],
    ["binary", "11000011", "text", "A"],
    ["text", "B", "decimal", "22"],
  ] as const) {
    await page.getByLabel("Arguments in").selectOption({ label: argumentForm });
    await page.locator("#arguments").fill(word);
    await page.getByLabel("Result in").selectOption({ label: resultForm });
    await run(page);
    await expect(page.locator("#output")).toHaveText(result);
  }
  await page.locator("#arguments").fill("A");
  await page.getByLabel("Decimal places").fill("many");
  await run(page);
  await expect(page.locator("#error")).toContainText("decimals must be a whole number");
  await page.getByLabel("Decimal places").fill("3");
  await page.locator("#share").click();
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await run(page);
  await expect(page.locator("#output")).toHaveText("21.667");
  await page.locator("#dialect").selectOption("mathpp");
  await expect(page.getByLabel("Result in")).toBeHidden();
});

test("a saved source runs on the command line, whatever it was opened as", async ({ page }, info) => {
  test.setTimeout(900_000);
  await visit(page, "grammer");
  await openFile(page, "notes.txt", Buffer.from("6*7→θ\n"));
  await page.locator(".cm-line").nth(1).click();
  await page.keyboard.type("Text('0,0,θ");
  const { name, bytes } = await save(page, "Save source");
  expect([name, bytes.toString()]).toEqual(["notes.gram", "6*7→θ\nText('0,0,θ"]);
  writeFileSync(info.outputPath(name), bytes);
  expect(mvm("run", info.outputPath(name)).toString().trim()).toBe("42");
});

test("an op shows its meaning to the pointer and to the keys", async ({ page }) => {
  await visit(page, "mathpp", "?>a\na+2");
  const meaning = page.getByRole("tooltip");
  for (const listing of ["IR", "Bytecode"]) {
    await page.getByLabel(listing, { exact: true }).check();
    await expect(meaning).toBeHidden();
    await page.locator("#listing").getByText("float_add").hover();
    await expect(meaning).toHaveText("float_add a: →float, b: float, c: float a = b + c.", { useInnerText: true });
  }
  await page.getByLabel("Optimise").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await expect(meaning).toContainText("read_float");
  for (let presses = 0; presses < 5; presses++) await page.keyboard.press("ArrowDown");
  await expect(page.locator(":focus")).toHaveAccessibleDescription(/halt\s+Ends the run/);
  await page.keyboard.press("Escape");
  await expect(meaning).toBeHidden();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Source")).toBeFocused();
  await expect(page.locator(".cm-activeLine")).toHaveText("a+2");
});

test("every op that the sample files of each format use has a meaning", async ({ page }) => {
  test.setTimeout(900_000);
  await visit(page);
  const samples = readdirSync(repository("tests"), { recursive: true, encoding: "utf8" });
  const seen = new Set<string>();
  for (const path of samples.filter((name) => /^format-.*\.mbc$/.test(name))) {
    await openFile(page, "sample.mbc", readFileSync(repository(`tests/${path}`)));
    const listed = mvm("disasm", repository(`tests/${path}`)).toString();
    const ops = Array.from(listed.matchAll(/^ +\d+ {2}(\w+)/gm), ([, op = ""]) => op);
    await expect.poll(() => page.locator("#listing .op").allTextContents()).toEqual(ops);
    for (const op of ops) seen.add(op);
  }
  expect(seen.size).toBeGreaterThan(200);
});
