// The geometry of the 3-D portrait.
import { test } from "node:test";
import { expect } from "@playwright/test";
import { Camera, HOME, moved } from "../../public/space/camera.js";
import { cube, scaleOf, spanOf } from "../../public/space/cube.js";

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

test("the camera is right-handed and upright, and what is nearer is larger", () => {
  const camera = new Camera([Math.hypot(...HOME), 0, 0], 100);
  // From 3 sides away, a length at x is 3 / (3 − x) times its size.
  for (const [point, seen] of [
    [
      [0, 0.5, 0],
      [50, 0],
    ],
    [
      [0, 0, 0.5],
      [0, 50],
    ],
    [
      [0.5, 0.5, -0.5],
      [60, -60],
    ],
    [
      [-0.5, -0.35, 0],
      [-30, 0],
    ],
  ]) {
    expect(camera.project(point)).toEqual(seen.map((pixels) => expect.closeTo(pixels, 9)));
  }
});

test("a scale holds its values and zero, with a few round ticks", () => {
  const random = seeded(5);
  const value = () => (random() - 0.3) * 10 ** (600 * random() - 300);
  const lists = Array.from({ length: 300 }, () => [value(), null, value()]);
  for (const values of [...lists, [], [0], [5e-324], [-1.7e308, 1.7e308]]) {
    const { place, ticks } = scaleOf("", spanOf([values]));
    const places = [0, ...values, ...ticks].map((value) => Math.abs(place(value ?? 0)));
    expect(Math.max(...places), String(values)).toBeLessThan(0.5 + 1e-9);
    expect(ticks.includes(0) && ticks.length >= 2 && ticks.length <= 6, String(ticks)).toBe(true);
  }
  expect(scaleOf("", spanOf([[12, 273]])).ticks).toEqual([0, 100, 200]);
  expect(scaleOf("", spanOf([[-0.25, 0.35]])).ticks).toEqual([-0.2, 0, 0.2]);
});

test("from any eye the box is finite, and each axis is named unless it is end on", () => {
  const random = seeded(9);
  const scales = ["Larvae", "Pupae", "Adults"].map((name) => scaleOf(name, spanOf([[280]])));
  const box = (eye) => cube(new Camera(eye, 200), scales, [180, 190], {}, 12);
  for (const eye of [
    [0, 0, 0],
    [0, 0, 2],
    [0, 0, -1e-9],
    [2, 0, 0],
    [1e99, -1e99, 0],
  ]) {
    const numbers = box(eye).flatMap(({ x, y }) => [...x, ...y]);
    expect(numbers.every((value) => value === null || Number.isFinite(value))).toBe(true);
  }
  expect(box([2, 0, 0])[2].text).not.toContain("Larvae");
  for (let turn = 0; turn < 300; turn++) {
    const eye = moved(HOME, [7 * random(), 4 * random() - 2, 0]);
    const named = box(eye)[2].text.filter((text) => /^[A-Z]/.test(text));
    const across = scales.filter((_, axis) => Math.abs(eye[axis]) < 0.95 * Math.hypot(...eye));
    expect(named, String(eye)).toEqual(expect.arrayContaining(across.map(({ title }) => title)));
  }
});
