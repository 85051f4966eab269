interface Node {
  isListed: boolean;
  children: Map<string, Node>;
}

/** Some of a source's files and folders, each by its names from the top. A folder takes in all that it holds. */
export class ListedPaths {
  readonly #top: Node = { isListed: false, children: new Map() };

  add(names: readonly string[]): void {
    let node = this.#top;
    for (const name of names) {
      const child = node.children.get(name) ?? { isListed: false, children: new Map() };
      node.children.set(name, child);
      node = child;
    }
    node.isListed = true;
  }

  /** Whether it is listed, lies in a listed folder, or is on the way to something listed. */
  has(names: readonly string[]): boolean {
    return this.#follow(names) !== undefined;
  }

  isInListedFolder(names: readonly string[]): boolean {
    return this.#follow(names.slice(0, -1))?.isListed === true;
  }

  /** It stops at a listed folder. */
  #follow(names: readonly string[]): Node | undefined {
    let node: Node | undefined = this.#top;
    for (const name of names) if (node && !node.isListed) node = node.children.get(name);
    return node;
  }
}
