/**
 * Meeting and parting points, the chosen trip's stops, and the names of places.
 * Where they crowd, the busiest win and zooming in shows the rest.
 */
class PlacesLayer {
  constructor(plan, palette) {
    this.palette = palette;
    this.labels = new Labels(plan, palette);
    const weight = place => place.meetings + place.partings + 2 * place.tripEnds;
    this.places = plan.places.toSorted((a, b) => weight(b) - weight(a));
    this.points = this.places.filter(place => place.meetings + place.partings > 0);
    // Numbered nodes are not worth the room, except on a network small enough to be read by them.
    this.named = this.places.filter(place => this.places.length <= 40 || /\p{L}\P{N}|^\p{L}$/u.test(place.id));
    this.shown = [];
  }

  draw(context, camera, { solo, showPoints, trip }) {
    const onScreen = places => places
      .map(place => ({ place, x: camera.screenX(place.x), y: camera.screenY(place.y) }))
      .filter(({ x, y }) => camera.shows(x, y));
    const endsOf = ({ route }) => [route.from, route.to];
    const changes = trip && !solo ? trip.legs.flatMap(leg => endsOf(leg.platoon)) : [];
    const waits = trip && !solo ? trip.waits : [];
    const stops = trip ? [...endsOf(trip), ...waits.map(wait => wait.place), ...changes] : [];
    const wanted = solo || !showPoints ? [] : onScreen(trip ? [...new Set(changes)] : this.points), points = this.thinned(wanted);
    byId('points-hint').hidden = points.length > 0.8 * wanted.length || wanted.length === 0;

    const room = new Occupancy(3), labelled = onScreen([...new Set([...stops, ...this.named])]).slice(0, 300);
    const isProminent = ({ place }) => (trip ? stops.includes(place) : place.tripEnds > 0);
    const names = labelled.filter(mark => this.labels.draw(context, mark, labelled, room, isProminent(mark)));
    for (const { x, y } of names) drawDisc(context, x, y, 2.5, '#fff', this.palette.muted, 1);
    for (const mark of points) this.drawPoint(context, mark, trip);
    for (const { place, kind } of waits) {
      drawSquare(context, camera.screenX(place.x), camera.screenY(place.y), 6.5, this.palette.waits[kind], '#fff', 2);
    }
    this.shown = [...points, ...names];
  }

  thinned(marks) {
    const room = new Occupancy(4), reach = marks.length > 300 ? 22 : 4;
    return marks.filter(({ x, y }) => room.claim(x - reach, y - reach, x + reach, y + reach));
  }

  drawPoint(context, { place, x, y }, trip) {
    const meets = trip ? trip.legs.some(leg => leg.platoon.route.from === place && gains(leg, leg.before)) : place.meetings > 0;
    const parts = trip ? trip.legs.some(leg => leg.platoon.route.to === place && gains(leg, leg.after)) : place.partings > 0;
    if (parts) drawDisc(context, x, y, 5, '#fff', this.palette.ink, 1.3);
    if (meets) drawDisc(context, x, y, parts ? 2.8 : 3.5, this.palette.meet, '#9a6b00', 0.7);
  }

  describeAt(point) {
    const place = this.shown.find(({ x, y }) => Math.hypot(x - point.x, y - point.y) < 8)?.place;
    if (!place) return null;
    const waits = place.waits > 0 ? `, ${counted(place.waits, 'wait')}` : '';
    return [idText(place.name), `: ${counted(place.meetings, 'meeting')}, ${counted(place.partings, 'parting')}${waits}`];
  }
}

/** Whether a leg's platoon has a member that a neighbouring platoon of the same trip lacks. */
function gains(leg, neighbour) {
  return !neighbour || without(partnersIn(leg.platoon, leg.trip), partnersIn(neighbour, leg.trip)).length > 0;
}
