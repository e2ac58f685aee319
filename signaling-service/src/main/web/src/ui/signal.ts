/** Calls its listeners each time that its owner's state changes. */
export class Signal {
  private readonly listeners: (() => void)[] = [];

  /** Also calls the listener once at the start, so that it draws the present state. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  emit(): void {
    for (const listener of this.listeners) listener();
  }
}
