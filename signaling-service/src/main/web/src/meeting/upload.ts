import { errorText } from "../ui/error-text";

/** Sends a document to be presented. `fetch` cannot report how much of a body has gone. */
export function upload(
  file: File,
  token: string,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "presentation");
    request.setRequestHeader("Authorization", `Bearer ${token}`);
    request.upload.addEventListener("progress", ({ loaded, total }) => onProgress(loaded / total));
    request.addEventListener("load", () => {
      if (request.status < 300) resolve();
      else reject(new Error(explainUpload(request.status, request.responseText)));
    });
    request.addEventListener("error", () =>
      reject(new Error("The upload broke off. The file may be too large, or the network down.")),
    );
    request.addEventListener("abort", () => resolve());
    signal.addEventListener("abort", () => request.abort());
    const form = new FormData();
    form.append("file", file);
    request.send(form);
  });
}

export function explainUpload(status: number, body: string): string {
  if (status === 409) return "Somebody is already presenting. Try again when they have stopped.";
  const fallback = status === 413 ? "It is too large." : `The server answered ${status}.`;
  return `The file cannot be presented. ${errorText(body) ?? fallback}`;
}
