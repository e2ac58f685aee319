/** The message in one of the server's JSON errors; a proxy's error page has none. */
export function errorText(body: string): string | null {
  try {
    const { error } = JSON.parse(body) as { error?: unknown };
    return typeof error === "string" ? error : null;
  } catch {
    return null;
  }
}
