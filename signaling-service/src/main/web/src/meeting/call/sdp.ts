/** What browsers have no API for. An edit may be applied twice. */

const sections = (sdp: string) => sdp.split(/^(?=m=)/m);

/** Asks for Opus in stereo (RFC 7587, 6.1), which carries the seats of 3D audio. */
export function withStereo(sdp: string): string {
  const type = /^a=rtpmap:(\d+) opus\//im.exec(sdp)?.[1];
  if (type === undefined) return sdp;
  const format = new RegExp(`^(a=fmtp:${type} )(.*)`, "m");
  const edit = (_: string, start: string, list: string) => {
    const others = list.split(";").filter((parameter) => !/^\s*stereo=/.test(parameter));
    return start + [...others, "stereo=1"].join(";");
  };
  return sections(sdp)
    .map((section) => (section.startsWith("m=audio") ? section.replace(format, edit) : section))
    .join("");
}

/** Marks the second video line as the shared screen (RFC 4796). */
export function withSlidesLine(sdp: string): string {
  let videoLines = 0;
  return sections(sdp)
    .map((section) => {
      const second = section.startsWith("m=video") && ++videoLines === 2;
      return second && !/^a=content:/m.test(section) ? `${section}a=content:slides\r\n` : section;
    })
    .join("");
}

export function fingerprint(sdp: string): string | undefined {
  return /^a=fingerprint:(.*)/m.exec(sdp)?.[1]?.toLowerCase();
}
