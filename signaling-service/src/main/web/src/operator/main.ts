import { button, element, input, showText } from "../ui/dom";
import { drawIcons } from "../ui/icons";
import { Memory } from "../ui/memory";
import { messageOf } from "../ui/toast";
import { Dashboard } from "./dashboard";
import { createBridge } from "./forms";

const session = new Memory<"api-token">(() => sessionStorage);
let dashboard: Dashboard | null = null;

function signIn(token: string): void {
  session.set("api-token", token);
  showSignIn(false, "");
  dashboard = new Dashboard(token);
  dashboard.run().catch((error: unknown) => signOut(messageOf(error)));
}

function signOut(problem: string): void {
  session.set("api-token", "");
  dashboard?.close();
  dashboard = null;
  showSignIn(true, problem);
  input("token").focus();
}

function showSignIn(shown: boolean, problem: string): void {
  element("sign-in").hidden = !shown;
  element("sign-out").hidden = shown;
  input("token").value = "";
  showText(element("problem"), problem);
}

drawIcons();
element("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  signIn(input("token").value.trim());
});
button("sign-out").addEventListener("click", () => signOut(""));
button("new-bridge").addEventListener("click", () => {
  if (dashboard) createBridge(dashboard.api);
});

if (session.get("api-token") === "") signOut("");
else signIn(session.get("api-token"));
