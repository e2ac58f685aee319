// Node 18 cannot read TypeScript, so the tests are bundled before its test runner gets them.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import process from "node:process";
import { build } from "esbuild";

const outdir = "../../../target/web-tests";

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: ["test/*.test.ts"],
  outdir,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  platform: "node",
  format: "esm",
  sourcemap: "inline",
  logLevel: "warning",
});
const files = readdirSync(outdir).map((file) => `${outdir}/${file}`);
const options = ["--enable-source-maps", "--test", "--test-reporter=spec"];
process.exit(spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" }).status ?? 1);
