export interface Row<T> {
  readonly element: HTMLElement;
  update(item: T): void;
}

/** Keeps one element per item across updates, so that keyboard focus and typed text survive. */
export class KeyedList<T extends { id: string }, R extends Row<T> = Row<T>> {
  private readonly rows = new Map<string, R>();

  constructor(
    private readonly parent: HTMLElement,
    private readonly create: (item: T) => R,
  ) {}

  update(items: readonly T[]): void {
    const ids = new Set(items.map((item) => item.id));
    for (const [id, row] of this.rows) {
      if (!ids.has(id)) {
        row.element.remove();
        this.rows.delete(id);
      }
    }
    items.forEach((item, index) => {
      const row = this.rows.get(item.id) ?? this.create(item);
      this.rows.set(item.id, row);
      row.update(item);
      const occupant = this.parent.children.item(index);
      if (occupant !== row.element) this.parent.insertBefore(row.element, occupant);
    });
  }

  values(): R[] {
    return [...this.rows.values()];
  }
}
