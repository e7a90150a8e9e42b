// The census files that are imported and fitted.
import { existsSync, readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

export const [HUNT, PARUS, REDSTART] = ["hunt", "parus", "redstart"].map(
  (name) => `../shared/data/${name}.csv`,
);
export const hasData = existsSync(HUNT);

/** A made-up census. @param {number} rows @param {string} note */
export function census(rows, note = "") {
  const line = (/** @type {unknown} */ _, /** @type {number} */ i) => [
    `r${Math.floor(i / 50)}`,
    2 * (i % 50),
    (i * 37) % 401,
    (i * 11) % 307,
    (i * 7) % 199,
    note,
  ];
  return ["rep,week,L,P,A,note", ...Array.from({ length: rows }, line)].join("\n");
}

/** Cultures 1–24 over weeks 0–80, so many times over. @param {number} copies */
export function hunt(copies) {
  const [header, ...lines] = readFileSync(HUNT, "utf8").trim().split("\n");
  const kept = lines.filter((line) => parseInt(line) <= 80 && !line.includes("new"));
  const copy = (/** @type {unknown} */ _, /** @type {number} */ i) =>
    kept.map((line) => line.replace('"', `"${i}.`));
  return [header, ...Array.from({ length: copies }, copy).flat()].join("\n");
}

/** The same cut into 240 cultures of four censuses, so many times over. @param {number} copies */
export function shortCultures(copies) {
  const cut = (/** @type {string} */ line) => {
    const piece = Math.floor(parseInt(line) / 8);
    return piece < 10 ? [line.replace('"', `"${piece}.`)] : [];
  };
  const [header, ...lines] = hunt(copies).split("\n");
  return [header, ...lines.flatMap(cut)].join("\n");
}

/** The great tits, at so many sites. @param {number} copies */
export function parus(copies) {
  const lines = readFileSync(PARUS, "utf8").match(/^\d.*/gm) ?? [];
  const rows = Array.from({ length: copies }, (_, site) => lines.map((line) => `${site};${line}`));
  return ["site;year;count", ...rows.flat()].join("\n");
}

/** A simulated population with delayed regulation and noise. @param {number} counts */
export function series(counts) {
  let [seed, now, before] = [1, 0, 0];
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const row = (/** @type {unknown} */ _, /** @type {number} */ step) => {
    [now, before] = [0.7 * now - 0.4 * before + 0.5 * (uniform() + uniform() + uniform()), now];
    return `${step},${Math.round(400 * Math.exp(now))}`;
  };
  return ["step,count", ...Array.from({ length: counts }, row)].join("\n");
}

/** The body of a stored dataset with 250,000 rows. @param {number} texts Its columns of text. */
export function packed(texts) {
  const times = Array.from({ length: 250_000 }, (_, row) => row);
  const cells = times.map(() => "x").join("\n");
  const body = {
    ...{ counts: ["N"], time_unit: "steps", model_step: 1, repeated_times: "skip" },
    ...{ cultures: [["a", times.length]], times, numbers: [["N", times]] },
    texts: Array.from({ length: texts }, (_, column) => [`c${column}`, cells]),
  };
  return deflateSync(JSON.stringify(body)).toString("base64");
}
