import { h, setText } from "../ui/dom";
import { counted } from "../ui/format";
import type { Row } from "../ui/keyed-list";
import type { ClusterNode } from "./api";

const STATE_GRADES = { ready: "good", full: "fair", draining: "fair", lost: "poor" };

/** `id` tells the two roles of one process apart. */
export function nodeCard(): Row<{ id: string; node: ClusterNode }> {
  const role = h("h3");
  const state = h("span", { class: "state" });
  const name = h("p", { class: "quiet clipped" });
  const counts = h("p");
  const meter = h("meter", {
    low: "0.7",
    high: "0.9",
    optimum: "0",
    "aria-label": "Processor load",
  });
  const share = h("span", { class: "quiet" });
  const load = h("p", { class: "load" }, meter, share);
  return {
    element: h(
      "li",
      { class: "card" },
      h("div", { class: "spread" }, role, state),
      name,
      counts,
      load,
    ),
    update({ node }) {
      setText(role, node.role);
      setText(state, node.state);
      state.dataset.grade = STATE_GRADES[node.state];
      setText(name, node.id);
      const callers = counted(node.participants, "caller");
      setText(
        counts,
        node.bridges === undefined ? callers : `${callers} on ${counted(node.bridges, "bridge")}`,
      );
      load.hidden = node.load === undefined;
      meter.value = node.load ?? 0;
      setText(share, `${Math.round(meter.value * 100)}% of ${counted(node.cores ?? 0, "core")}`);
    },
  };
}
