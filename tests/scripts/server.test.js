import assert from "node:assert/strict";
import { test } from "node:test";
import { serve } from "../../scripts/static-server.js";

test("the server compresses, as a real host does", async (context) => {
  const server = await serve("public");
  context.after(server.close);
  const response = await fetch(`${server.url}icon.svg`);
  assert.equal(response.headers.get("content-encoding"), "gzip");
  assert.match(await response.text(), /<svg/);
});
