import assert from "node:assert/strict";
import { test } from "node:test";
import { faultsIn } from "../../scripts/lints/imports.js";

test("imports that point down, in order, pass", () => {
  const source =
    "mod a;\nuse std::fmt;\nuse serde::Serialize;\nuse crate::model::Model;\nuse a::B;";
  assert.deepEqual(faultsIn("dynamics/mod.rs", `// crate::jobs\n${source}`), []);
});

test("an import that points up is found, however it is written", () => {
  for (const source of [
    "use crate::jobs::Job;",
    "fn f() { crate::jobs::run() }",
    "use super::super::super::jobs::Job;",
  ]) {
    assert.deepEqual(faultsIn("dynamics/runs/orbit.rs", source), ["dynamics may not use jobs."]);
  }
  assert.equal(faultsIn("model/kind.rs", "use crate::{jobs, text};").length, 1);
});

test("groups out of order, and a folder with no layer, are found", () => {
  assert.match(faultsIn("data/edit.rs", "use crate::text;\nuse std::fmt;")[0], /standard library/);
  assert.match(faultsIn("helpers/mod.rs", "")[0], /no place/);
});
