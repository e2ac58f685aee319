import { ask } from "../../ui/dialog";
import { h } from "../../ui/dom";
import { toast } from "../../ui/toast";

/** The address that opens the join page with this meeting filled in. It never holds the PIN. */
export function invitationLink(bridge: string): string {
  const url = new URL(location.pathname, location.origin);
  url.searchParams.set("bridge", bridge);
  return url.href;
}

export async function copyInvitation(bridge: string): Promise<void> {
  const link = invitationLink(bridge);
  try {
    await navigator.clipboard.writeText(link);
    toast("The link is copied.");
  } catch {
    // There is no clipboard over plain http.
    const field = h("input", { readonly: "", value: link, "aria-label": "Link to share" });
    ask({ title: "Copy this link", body: [field], verb: "Done", act: () => Promise.resolve() });
    field.select();
  }
}
