import { element, setText, showText } from "../ui/dom";
import { counted } from "../ui/format";
import { KeyedList } from "../ui/keyed-list";
import { messageOf } from "../ui/toast";
import { Api, ApiError, type Bridge, type ClusterNode } from "./api";
import { BridgeCard } from "./bridge-card";
import { nodeCard } from "./nodes";

const REFRESH_MS = 2000;

/** Keeps the page in step with the API, one round of requests at a time, until it is closed. */
export class Dashboard {
  readonly api: Api;
  private readonly nodes = new KeyedList(element("nodes"), nodeCard);
  private readonly bridges = new KeyedList<Bridge, BridgeCard>(
    element("bridges"),
    (bridge) => new BridgeCard(bridge, this.api),
  );
  private closed = false;
  /** Whether an action has been taken since this round began. */
  private stale = false;
  private wake: (() => void) | null = null;

  constructor(token: string) {
    this.api = new Api(token, () => {
      this.stale = true;
      this.wake?.();
    });
  }

  /** Fails when the token is refused. Other faults are shown, and the next round tries again. */
  async run(): Promise<void> {
    while (!this.closed) {
      this.stale = false;
      try {
        if (!document.hidden) await this.refresh();
      } catch (error) {
        if (error instanceof ApiError && [401, 403].includes(error.status)) throw error;
        showText(element("problem"), `${messageOf(error)} What is shown may be out of date.`);
      }
      await this.pause();
    }
  }

  close(): void {
    this.closed = true;
    this.nodes.update([]);
    this.bridges.update([]);
    element("console").hidden = true;
  }

  private async refresh(): Promise<void> {
    const [nodes, bridges] = await Promise.all([
      this.api.read<ClusterNode[]>("nodes"),
      this.api.read<Bridge[]>("bridges"),
    ]);
    if (this.closed) return;
    showText(element("problem"), "");
    element("console").hidden = false;
    this.nodes.update(nodes.map((node) => ({ id: `${node.role} ${node.id}`, node })));
    const idle = (bridge: Bridge) => Number(bridge.participant_count === 0);
    bridges.sort(
      (a, b) => idle(a) - idle(b) || a.id.localeCompare(b.id, undefined, { numeric: true }),
    );
    this.bridges.update(bridges);
    element("no-bridges").hidden = bridges.length > 0;
    const callers = bridges.reduce((sum, bridge) => sum + bridge.participant_count, 0);
    setText(element("totals"), `${counted(callers, "caller")} in all`);
    await Promise.all(this.bridges.values().map((card) => card.refresh()));
  }

  private pause(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      setTimeout(resolve, this.stale ? 0 : REFRESH_MS);
    });
  }
}
