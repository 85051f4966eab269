import type { Rectangle } from '../list/geometry';

/** Cuts an area into one rectangle for each weight, largest first, in strips that keep them near to square. */
export function treemap(weights: number[], width: number, height: number): Rectangle[] {
  const scale = (width * height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  const rest = { left: 0, top: 0, width, height };
  const cells: Rectangle[] = [];
  while (cells.length < areas.length) {
    const [start, side] = [cells.length, Math.min(rest.width, rest.height)];
    const worstShape = (end: number, sum: number): number => {
      const square = (sum / side) ** 2;
      return Math.max((areas[start] ?? 0) / square, square / (areas[end] ?? 0));
    };
    let [last, sum] = [start, areas[start] ?? 0];
    for (let next; (next = areas[last + 1]) && worstShape(last + 1, sum + next) <= worstShape(last, sum); last++)
      sum += next;
    const [thickness, isColumn] = [sum / side, rest.width >= rest.height];
    let along = 0;
    for (const length of areas.slice(start, last + 1).map((area) => area / thickness)) {
      const { left, top } = rest;
      cells.push(
        isColumn
          ? { left, top: top + along, width: thickness, height: length }
          : { left: left + along, top, width: length, height: thickness },
      );
      along += length;
    }
    Object.assign(
      rest,
      isColumn
        ? { left: rest.left + thickness, width: rest.width - thickness }
        : { top: rest.top + thickness, height: rest.height - thickness },
    );
  }
  return cells;
}
