/** Tells from its text whether a Python file has a claim, so that no other file starts a server. */

const STRINGS_AND_COMMENTS =
  /#.*|"""(?:\\[\s\S]|[^\\])*?"""|'''(?:\\[\s\S]|[^\\])*?'''|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'/g;
const OF_STRINGS = String.raw`(?:\w+\.)*(?:text|from_regex|characters|sampled_from)\(`;
const STRATEGY = new RegExp(
  String.raw`^(?:${OF_STRINGS}|(?:\w+\.)*(?:integers|booleans)\(|` +
    String.raw`(?:\w+\.)*lists\(\s*(?:elements\s*=\s*)?(?:${OF_STRINGS}|\w+\s*[,)]))`,
);

export function hasClaims(text: string): boolean {
  const mayUseHypothesis = text.includes("hypothesis") && text.includes("given");
  if (!text.includes("prove_") && !mayUseHypothesis) return false;
  const code = text.replace(STRINGS_AND_COMMENTS, (found) => (found[0] === "#" ? "" : "_"));
  if (/^(?:async\s+)?def\s+prove_/m.test(code)) return true;
  const tests = mayUseHypothesis ? [...code.matchAll(/^@(?:\w+\.)*given\(/gm)] : [];
  return tests.some(({ index, 0: opening }) => {
    const strategies = argumentsFrom(code, index + opening.length);
    return strategies.length > 0 && strategies.every((each) => isKnown(each, code));
  });
}

function isKnown(argument: string, code: string): boolean {
  const strategy = argument.replace(/^\w+\s*=\s*/, "");
  if (!/^\w+$/.test(strategy))
    return STRATEGY.test(strategy) && !/\)\s*(\.\w*map|\|)/.test(strategy);
  const assigned = new RegExp(`^${strategy}\\b[^=\\n]*=\\s*(.*)`, "m").exec(code)?.[1];
  return STRATEGY.test(assigned ?? "");
}

/** Those of the call whose opening parenthesis ends at `start`. */
function argumentsFrom(code: string, start: number): string[] {
  const found = [""];
  for (let at = start, depth = 0; at < code.length; at++) {
    const character = code.charAt(at);
    if ("([{".includes(character)) depth++;
    if (")]}".includes(character) && --depth < 0) break;
    found.push(character === "," && depth === 0 ? "" : found.pop() + character);
  }
  return found.map((each) => each.trim()).filter(Boolean);
}
