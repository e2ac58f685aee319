// A call with SIP.js as npm ships it. The only option changed is its public STUN server.
/* global window, document */
import { Web } from "../../node_modules/sip.js/lib/index.js";

window.dial = async (server, target) => {
  const picture = document.querySelector("#picture");
  const user = new Web.SimpleUser(server, {
    aor: "sip:sipjs@127.0.0.1",
    media: { constraints: { audio: true, video: true }, remote: { video: picture } },
    delegate: {
      onCallAnswered: () => (document.querySelector("#sound").srcObject = user.remoteMediaStream),
    },
    userAgentOptions: {
      logLevel: "error",
      sessionDescriptionHandlerFactoryOptions: { peerConnectionConfiguration: { iceServers: [] } },
    },
  });
  await user.connect();
  await user.call(target);
};
