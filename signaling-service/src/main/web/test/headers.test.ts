import assert from "node:assert/strict";
import { test } from "node:test";
import { inviteHeaders, reasonText } from "../src/meeting/call/headers";

const caller = { name: "A", bridge: "1", jobTitle: "", pin: "" };

test("empty fields send no header", () => {
  assert.deepEqual(inviteHeaders(caller), ["TP-PinPrompt: no"]);
});

test("a line break in a field cannot start another header", () => {
  assert.deepEqual(
    inviteHeaders({ ...caller, jobTitle: "Ingénieure\r\nX-Other: 1", pin: "0000" }),
    ["TP-PinPrompt: no", "TP-JobTitle: Ingénieure X-Other: 1", "TP-BridgePin: 0000"],
  );
});

test("the text of a Reason header is unquoted", () => {
  assert.equal(reasonText('SIP;cause=200 ; text="a \\"b\\""'), 'a "b"');
  assert.equal(reasonText("Q.850;cause=16"), "");
  assert.equal(reasonText(undefined), "");
});
