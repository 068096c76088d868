import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the site stand at any path.
  base: "./",
  server: { fs: { allow: [".", "../examples", "../docs"] }, watch: { ignored: ["**/target/**"] } },
});
