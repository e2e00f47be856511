/** Writes a place's name on the side where it covers the least road and no other name. */
class Labels {
  static maxLength = 28;
  static halfHeight = 5;

  layouts = new Map();

  constructor(plan, palette) {
    Object.assign(this, { roads: plan.background, palette });
  }

  /** Tells whether there was room. A name close to one of the `others` could be taken for its name, and is a last resort. */
  draw(context, { place, x, y }, others, room, prominent) {
    if (!this.layouts.has(place)) this.layouts.set(place, this.layOut(context, place));
    const { name, width, sides } = this.layouts.get(place), { halfHeight } = Labels;
    const near = others.filter(other => other.place !== place && Math.abs(other.y - y) < 40);
    const clearBy = gap => ({ left, middle }) =>
      near.every(other => Math.abs(x + left + width / 2 - other.x) > width / 2 + gap || Math.abs(y + middle - other.y) > halfHeight + gap)
      && room.claim(x + left, y + middle - halfHeight, x + left + width, y + middle + halfHeight);
    const side = sides.find(clearBy(15)) ?? (prominent && sides.find(clearBy(4)));
    if (!side) return false;
    Object.assign(context, { font: this.fontOf(prominent), textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 3 });
    Object.assign(context, { strokeStyle: this.palette.land, fillStyle: prominent ? this.palette.ink : this.palette.muted });
    context.strokeText(name, x + side.left + width / 2, y + side.middle);
    context.fillText(name, x + side.left + width / 2, y + side.middle);
    return true;
  }

  fontOf(prominent) {
    return `${prominent ? 600 : 400} 11px ${this.palette.font}`;
  }

  /** Roads leave a place in the same directions at every scale, so the order of the sides is found once. */
  layOut(context, place) {
    const name = place.name.length > Labels.maxLength ? `${place.name.slice(0, Labels.maxLength - 1)}…` : place.name;
    context.font = this.fontOf(true);
    const { width } = context.measureText(name), right = 10, left = -10 - width;
    const road = this.directionsFrom(place).flatMap(({ dx, dy }) => Array.from({ length: 16 }, (_, i) => [4 * i * dx, 4 * i * dy]));
    const sides = [[right, 0], [left, 0], [-width / 2, -15], [-width / 2, 15], [right - 4, -12], [right - 4, 12], [left + 4, -12], [left + 4, 12]]
      .map(([start, middle]) => {
        const covered = road.filter(([x, y]) => x > start - 3 && x < start + width + 3 && Math.abs(y - middle) < Labels.halfHeight + 4);
        return { left: start, middle, covered: covered.length };
      });
    return { name, width, sides: sides.sort((a, b) => a.covered - b.covered) };
  }

  directionsFrom({ x, y }) {
    const { xs, ys, starts, count } = this.roads, directions = [];
    // On a dense network every side covers some road, and the search would only cost time.
    for (let line = 0; line < count && xs.length < 20000; line++) {
      for (let point = starts[line]; point < starts[line + 1]; point++) {
        if (xs[point] !== x || ys[point] !== y) continue;
        for (const next of [point - 1, point + 1].filter(other => other >= starts[line] && other < starts[line + 1])) {
          const length = Math.hypot(xs[next] - x, ys[next] - y);
          directions.push({ dx: (xs[next] - x) / length, dy: (ys[next] - y) / length });
        }
      }
    }
    return directions;
  }
}
