// The system tests load this before a page's own scripts, to measure what the page plays.
/* global window, document, navigator, performance, setTimeout, btoa, AudioContext, MediaRecorder */
{
  const history = [];
  const recorded = (name, event, describe) => {
    const instances = [];
    window[name] = new Proxy(window[name], {
      construct(target, parameters) {
        const instance = new target(...parameters);
        instance.addEventListener(event, (happened) =>
          history.push(`${Math.round(performance.now())} ${describe(happened)}`),
        );
        instances.push(instance);
        return instance;
      },
    });
    return instances;
  };

  // Test tones are steady, so voice processing would take them for noise.
  const { mediaDevices } = navigator;
  if (mediaDevices) {
    const capture = mediaDevices.getUserMedia.bind(mediaDevices);
    const raw = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    mediaDevices.getUserMedia = ({ audio, video }) => capture({ audio: audio && raw, video });
  }

  const faults = [];
  window.addEventListener("error", (event) => faults.push(event.message));
  window.addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
  window.addEventListener("securitypolicyviolation", (event) =>
    faults.push(`${event.violatedDirective} ${event.blockedURI}`),
  );

  let ears = null;
  const listenTo = (stream) => {
    ears?.context.close();
    const context = new AudioContext();
    const splitter = context.createChannelSplitter(2);
    // The gain node turns mono into two equal channels.
    const both = Object.assign(context.createGain(), {
      channelCount: 2,
      channelCountMode: "explicit",
    });
    context.createMediaStreamSource(stream).connect(both).connect(splitter);
    const analysers = [0, 1].map((channel) => {
      const analyser = Object.assign(context.createAnalyser(), {
        fftSize: 8192,
        smoothingTimeConstant: 0,
      });
      splitter.connect(analyser, channel);
      return analyser;
    });
    ears = { stream, context, analysers };
  };

  window.probe = {
    connections: recorded(
      "RTCPeerConnection",
      "connectionstatechange",
      ({ target }) => target.connectionState,
    ),
    sockets: recorded("WebSocket", "message", ({ data }) => String(data).split("\r\n")[0]),
    faults,

    /** The frame that a video element or an image shows, as a base64 PNG; null if there is none. */
    picture(selector) {
      const source = document.querySelector(selector);
      const width = source?.videoWidth ?? source?.naturalWidth;
      if (!width || !source.checkVisibility()) return null;
      const height = source.videoHeight ?? source.naturalHeight;
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      canvas.getContext("2d").drawImage(source, 0, 0);
      return canvas.toDataURL().split(",")[1];
    },

    /** For each tone, its level in dBFS in the left and the right channel of what an element plays. */
    levels(selector, tones) {
      const { srcObject, paused, muted } = document.querySelector(selector);
      if (!srcObject || paused || muted) return tones.map(() => [-120, -120]);
      if (ears?.stream !== srcObject) listenTo(srcObject);
      const spectra = ears.analysers.map((analyser) => {
        const spectrum = new Float32Array(analyser.frequencyBinCount);
        analyser.getFloatFrequencyData(spectrum);
        return spectrum;
      });
      // A full-scale sine reads 13.6 dB low through the analyser's Blackman window.
      return tones.map((hz) => {
        const bin = Math.round((hz * 8192) / ears.context.sampleRate);
        return spectra.map((spectrum) =>
          Math.max(-120, 13.6 + Math.max(...spectrum.slice(bin - 1, bin + 2))),
        );
      });
    },

    /** The next moments of an element's sound, in base64 and the browser's own container. */
    async record(selector, milliseconds) {
      const recorder = new MediaRecorder(document.querySelector(selector).srcObject);
      recorder.start();
      setTimeout(() => recorder.stop(), milliseconds);
      const { data } = await new Promise((resolve) => (recorder.ondataavailable = resolve));
      return btoa(String.fromCharCode(...new Uint8Array(await data.arrayBuffer())));
    },

    /** Milliseconds from now until a video element presents its next frame. */
    nextFrame(selector) {
      const start = performance.now();
      return new Promise((resolve) =>
        document
          .querySelector(selector)
          .requestVideoFrameCallback(() => resolve(performance.now() - start)),
      );
    },

    async diagnosis() {
      const connection = this.connections.at(-1);
      const summary = `faults: ${faults}\nhistory: ${history.slice(-20).join(" | ")}`;
      if (!connection || connection.signalingState === "closed") return summary;
      const streams = (await this.statistics())
        .filter(({ type }) => /^(inbound-rtp|outbound-rtp|transport)$/.test(type))
        .map((entry) =>
          JSON.stringify(entry, (key, value) =>
            /^$|^type|kind|ssrc|State|^(packets|frames|keyFrames|pli)/.test(key)
              ? value
              : undefined,
          ),
        );
      return [summary, ...streams, connection.remoteDescription?.sdp].join("\n");
    },

    async statistics() {
      return [...(await this.connections.at(-1).getStats()).values()];
    },
  };
}
