/** What is on the road at one moment: a dot for a lone vehicle, a disc with its size for a platoon, a square for either at a stop. */
class VehiclesLayer {
  /** With more in view than this, numbered discs would hide the roads. */
  static maxNumbered = 160;

  sprites = new Map();
  shown = [];

  constructor(plan, palette) {
    Object.assign(this, { plan, palette });
  }

  draw(context, camera, { time, solo, trip }) {
    const marks = [], markOf = (drive, front) => {
      const { x, y } = positionAt(drive, time);
      return { drive, front, size: sizeOf(drive), wait: waitAt(drive, time), x: camera.screenX(x), y: camera.screenY(y) };
    };
    this.plan.forEachUnderWay(time, solo, (drive, front) => {
      const mark = markOf(drive, front);
      if (camera.shows(mark.x, mark.y)) marks.push(mark);
    });
    const numbered = marks.length <= VehiclesLayer.maxNumbered, room = new Occupancy(3);
    this.shown = marks.sort((a, b) => b.size - a.size).filter(({ x, y }) => room.claim(x, y, x, y));

    context.globalAlpha = trip ? 0.55 : 1;
    for (const mark of this.shown.toReversed()) this.drawMark(context, mark, numbered);
    context.globalAlpha = 1;

    const drive = trip && driveAt(trip, time, solo);
    if (!drive) return;
    const own = markOf(drive, trip);
    drawDisc(context, own.x, own.y, 12, '#fff', this.palette.chosen, 3);
    this.drawMark(context, own, true);
    this.shown.unshift(own);
  }

  drawMark(context, { x, y, size, wait }, numbered) {
    const key = `${size} ${wait?.kind} ${numbered} ${devicePixelRatio}`;
    if (!this.sprites.has(key)) this.sprites.set(key, this.makeSprite(size, wait?.kind, numbered));
    const sprite = this.sprites.get(key), side = sprite.width / devicePixelRatio;
    context.drawImage(sprite, x - side / 2, y - side / 2, side, side);
  }

  makeSprite(size, waitKind, numbered) {
    const loneRadius = (numbered ? 3.5 : 2.6) + (waitKind ? 1.5 : 0);
    const radius = size === 1 ? loneRadius : (numbered ? 8 : 3.4);
    const centre = Math.ceil(radius + 1);
    const sprite = document.createElement('canvas'), context = freshContext(sprite, { width: 2 * centre, height: 2 * centre });
    const colour = this.palette.waits[waitKind] ?? (size === 1 ? this.palette.ink : this.palette.colourOf(size));
    (waitKind ? drawSquare : drawDisc)(context, centre, centre, radius, colour, '#fff', numbered ? 1.5 : 1);
    Object.assign(context, { fillStyle: '#fff', font: `700 10px ${this.palette.font}`, textAlign: 'center', textBaseline: 'middle' });
    if (numbered && size > 1) context.fillText(size, centre, centre + 0.5, 13);
    return sprite;
  }

  markAt(point) {
    return this.shown.find(({ x, y }) => Math.hypot(x - point.x, y - point.y) < 9);
  }

  /** The first trip of this plan in the mark at a point. */
  tripAt(point) {
    const mark = this.markAt(point);
    return mark && membersOf(mark).find(trip => !trip.earlier);
  }

  describeAt(point) {
    const mark = this.markAt(point);
    if (!mark) return null;
    const names = listed(membersOf(mark)).map(word => (word.trip ? idText(word.trip.id) : word));
    const { wait } = mark;
    if (wait) return [...names, element('div', '', `${waitKinds[wait.kind].label} of ${lengthOf(wait)} at `, idText(wait.place.name))];
    return [...names, element('div', '', mark.size > 1 ? 'Together ' : 'Alone, on the trip ', ...routeTitle(mark.drive.route))];
  }
}

const membersOf = ({ drive, front }) => (isPlatoon(drive) ? drive.legs.map(leg => leg.trip) : [front]);
