/** Named texts in the browser's storage, which may be forbidden or full. */
export class Memory<Name extends string> {
  private readonly latest = new Map<Name, string>();

  constructor(private readonly storage: () => Storage) {}

  get(name: Name): string {
    try {
      return this.latest.get(name) ?? this.storage().getItem(`telepresence.${name}`) ?? "";
    } catch {
      return "";
    }
  }

  set(name: Name, value: string): void {
    this.latest.set(name, value);
    try {
      this.storage().setItem(`telepresence.${name}`, value);
    } catch (error) {
      console.warn(error);
    }
  }
}
