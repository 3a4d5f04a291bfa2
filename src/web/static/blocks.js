// Draws the blocks of a reply. Their shapes come from src/web/data.rs.

import { element, formula, omitted, paged, prose } from "./dom.js";
import { placed } from "./editor.js";
import { proof } from "./proof.js";
import { stepper } from "./stepper.js";

const ROWS = 200;
const ALIGNED = 16;
/** Characters of formulas that stand on their own. */
const DISPLAYED = 20_000;

export const displayed = (lines) => formula(lines.join("\n"), DISPLAYED);

const TITLES = {
  clash: "Type clash",
  occurs: "Occurs check",
  unbound: "Not defined",
  signature: "Signature",
  instance: "No instance",
  duplicate: "Bound twice",
  syntax: "Syntax error",
  limit: "Limit",
};

export function error({ kind, message, labels, notes, helps }) {
  const label = ({ place, quote, text }) =>
    placed(element("li", quote && element("code", quote), prose(text)), place);
  return element(
    "div.error",
    element("p", element("strong", `${TITLES[kind] ?? "Error"}: `), prose(message)),
    element("ul", labels.map(label)),
    notes.map((note) => element("p.note", prose(note))),
    helps.map((help) => element("p.note", element("b", "Hint: "), prose(help))),
  );
}

function table({ columns, rows, omitted: left }, { core = [] }) {
  // Equations are lined up at their signs, if that takes little room.
  const sign = (cell) => cell[0]?.indexOf?.(" = ") ?? -1;
  const margins = columns.map(({ kind }, index) =>
    kind === "equation" ? Math.max(...rows.map(({ cells }) => sign(cells[index])).filter((at) => at <= ALIGNED)) : 0,
  );
  const cell = (pieces, index) => {
    const made = element(`td.${columns[index].kind}`, prose(pieces));
    if (sign(pieces) >= 0) made.style.setProperty("--margin", `${Math.max(margins[index] - sign(pieces), 0)}ch`);
    return made;
  };
  const row = ({ cells, place }) => {
    const made = element("tr", cells.map(cell));
    made.classList.toggle("core", core.some((number) => cells[0][0] === `(${number})`));
    return placed(made, place);
  };
  const hasHead = columns.some(({ title }) => title);
  const head = hasHead && element("thead", element("tr", columns.map(({ title }) => element("th", title))));
  const body = element("tbody");
  return [element("div.wide", element("table", head, body)), paged(body, rows, ROWS, row), omitted(left)];
}

const DRAW = {
  heading: (block) => element("h3", prose(block.prose)),
  paragraph: (block) => element("p", prose(block.prose)),
  display: ({ lines }) => element("div.display", displayed(lines)),
  list: ({ items }) => element("ul", items.map((item) => element("li", prose(item)))),
  error: (block) => error(block.error),
  table,
  tree: proof,
  steps: stepper,
};

/** `view` has the width to fit, the numbers of an error's core, and the step to show. */
export const blocks = (all, view = {}) => all.flatMap((block) => DRAW[block.block](block, view)).filter(Boolean);
