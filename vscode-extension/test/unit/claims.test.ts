import assert from "node:assert/strict";
import { test } from "node:test";
import { hasClaims } from "../../src/claims";

const given = (strategies: string) =>
  `from hypothesis import given, strategies as st\nnames = st.text()\n@given(${strategies})\ndef test_it(a): ...`;

for (const [text, expected] of [
  ["def prove_it(s: str):\n  x = (", true],
  ["def approve_all(s: str): ...", false],
  ["class A:\n    def prove_it(self): ...", false],
  ['"""\ndef prove_it(s: str): ...\n"""', false],
  ["# def prove_it(s: str): ...", false],
  [given('st.text(alphabet="a,)"), n=st.integers(0, 9),'), true],
  [given("st.lists(st.text(), max_size=3)"), true],
  [given("names"), true],
  [given("st.text(), st.floats()"), false],
  [given("st.lists(st.integers())"), false],
  [given("st.text().map(len)"), false],
  [given("elsewhere"), false],
] as const) {
  test(JSON.stringify(text.slice(-60)), () => assert.equal(hasClaims(text), expected));
}
