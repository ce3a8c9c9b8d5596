// Installs the locked packages, unless they are there already. With --dev, also those for checks and tests.
import { execSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";

const installedLock = "node_modules/.installed-lock.json";
const isCurrent = existsSync(installedLock) && readFileSync(installedLock).equals(readFileSync("package-lock.json"));
const hasDev = existsSync("node_modules/@playwright/test");
const needsDev = hasDev || process.argv.includes("--dev");

if (!isCurrent || needsDev !== hasDev) {
  const which = needsDev ? "--include=dev" : "--omit=dev";
  execSync(`npm ci ${which} --ignore-scripts --no-audit --no-fund --loglevel=error`, { stdio: "inherit" });
  copyFileSync("package-lock.json", installedLock);
}
