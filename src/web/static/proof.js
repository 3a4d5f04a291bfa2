// Derivations as proof trees. One that is too wide or too tall is cut into named parts.

import { button, element, formula, paged } from "./dom.js";
import { placed } from "./editor.js";

/** In characters of the tree's font, which are about this many pixels wide. */
const CHARACTER = 7.9;
const GAP = 2.1;
const NAME = 5;
/** Narrower than this a tree would be all names, so it scrolls instead. */
const NARROWEST = 72;
const TALLEST = 12;
const PARTS = 25;

const labelWidth = ({ rule }) => (rule.length + 0.5) * 0.85;

/** The name of a rule's last premise may hang over its own, which keeps a chain of rules centred. */
function overhang(nodes, node) {
  const last = nodes[node.premises.at(-1)];
  return last && node.conditions.length === 0 ? Math.min(labelWidth(last), labelWidth(node)) : 0;
}

/** The nodes to draw on their own. Premises come before their conclusions, so one pass finds them. */
function cuts(nodes, room) {
  const cut = new Set();
  const sizes = [];
  for (const node of nodes) {
    const own = node.judgement.length + 1;
    const label = labelWidth(node);
    const side = Math.max(0, ...node.conditions.map((condition) => condition.length + 1 + GAP));
    let above = node.premises.reduce((sum, premise) => sum + sizes[premise].width + GAP, side - GAP);
    let height = 1;
    for (const premise of [...node.premises].sort((a, b) => sizes[b].width - sizes[a].width)) {
      if (above - overhang(nodes, node) > Math.max(own, room - label) || sizes[premise].height >= TALLEST) {
        cut.add(premise);
        above -= sizes[premise].width - NAME;
      } else {
        height = Math.max(height, sizes[premise].height + 1);
      }
    }
    if (!cut.has(node.premises.at(-1))) above -= overhang(nodes, node);
    sizes.push({ width: Math.max(own, above) + label, height });
  }
  return cut;
}

export function proof({ nodes, roots, contexts }, { width = 0 }) {
  const cut = cuts(nodes, Math.max(width / CHARACTER, NARROWEST));
  // The parts, each after the one that refers to it, and left to right.
  const parts = [];
  const names = new Map();
  for (const stack = [...roots].reverse(); stack.length > 0; ) {
    const at = stack.pop();
    if (cut.has(at)) names.set(at, `D${names.size + 1}`);
    if (cut.has(at) || roots.includes(at)) parts.push(at);
    stack.push(...[...nodes[at].premises].reverse());
  }

  const drawn = new Map();
  function visit(at) {
    while (!drawn.has(at)) more.click();
    drawn.get(at).querySelector(".conclusion").focus();
  }
  const premise = (at) =>
    names.has(at) ? placed(button("button.proof-name", names.get(at), () => visit(at)), nodes[at].place) : rule(at);
  function rule(at) {
    const node = nodes[at];
    const conditions = node.conditions.length > 0 && element("div.conditions", formula(node.conditions.join("\n")));
    const premises = element("div.premises", node.premises.map(premise), conditions);
    if (premises.lastChild?.matches(".rule")) premises.lastChild.style.marginRight = `${-overhang(nodes, node)}ch`;
    return element(
      "div.rule",
      placed(element("div.conclusion", formula(node.judgement)), node.place),
      element("span.rule-name", node.rule),
      premises,
    );
  }
  function part(at) {
    drawn.set(at, element("div.proof", names.has(at) && element("div.proof-name", `${names.get(at)}:`), rule(at)));
    return drawn.get(at);
  }

  const all = element("div");
  const more = paged(all, parts, PARTS, part);
  const named = contexts.join("\n");
  return [all, more, named && element("p", "with the contexts:"), named && element("div.display", formula(named, 20_000))];
}
