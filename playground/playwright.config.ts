import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

const folders = (process.env["PATH"] ?? "").split(delimiter);
const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));

export default defineConfig({
  testDir: "tests",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    // Not at the root, to show that the site works from any path.
    baseURL: "http://127.0.0.1:4179/some/folder/",
    // With neither, Playwright uses a browser of its own.
    launchOptions: { executablePath: process.env["CHROMIUM"] ?? onPath.find((path) => existsSync(path)) },
  },
  webServer: { command: "vite preview --host 127.0.0.1 --port 4179 --strictPort --base /some/folder/", port: 4179 },
});
