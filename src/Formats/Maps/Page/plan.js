/**
 * The plan, from the data that MapData.cs writes. Trips and platoons are both drives: a `route`, a `start`, an `end`, and
 * the `waits` at stops in between. A trip's `legs` are its platoons in order, and `alone` is its drive without platooning.
 */
class Plan {
  constructor(data) {
    this.data = data;
    this.timed = data.epoch !== undefined;
    this.background = new Lines();
    for (const packed = new PackedReader(data.background.lines); !packed.done;) this.background.read(packed);
    this.roads = new Roads(data.roads);
    this.places = Plan.readPlaces(data);
    this.trips = data.trips.map(trip => this.readTrip(trip));
    // A worker's plan may join trips of earlier plans, of which it knows only the stretches that they share.
    this.vehicles = [...this.trips, ...data.earlierTrips.map(id => ({ id, earlier: true, legs: [], waits: [] }))];
    this.platoons = [];
    for (const packed = new PackedReader(data.platoons); !packed.done;) this.platoons.push(this.readPlatoon(packed));
    this.vehicles.forEach(Plan.linkLegs);
    this.platoons.forEach(Plan.countMeetingAndParting);
    this.largestPlatoon = this.platoons.reduce((largest, platoon) => Math.max(largest, platoon.legs.length), 1);
  }

  static readPlaces(data) {
    const packed = new PackedReader(data.placePoints);
    return data.placeIds.map((id, index) => {
      packed.step();
      const name = data.stopNames?.[index] ?? id;
      return { id, name, x: packed.x, y: packed.y, tripEnds: 0, meetings: 0, partings: 0, waits: 0 };
    });
  }

  readTrip(fields) {
    const read = text => new Route(new PackedReader(text), this.roads, this.places);
    const route = read(fields.route), earliest = fields.start - 1000 * fields.waitSeconds;
    route.from.tripEnds++;
    route.to.tripEnds++;
    const waits = (fields.waits ?? []).map(wait => ({ ...wait, place: this.places[wait.place], kind: waitKindOf(wait.reason) }));
    for (const { place } of waits) place.waits++;

    // A plan does not say where a lone driver would take breaks, so that drive spreads their time over its way.
    const soloRoute = fields.soloRoute ? read(fields.soloRoute) : route;
    const alone = { route: soloRoute, start: earliest, end: earliest + 1000 * fields.soloSeconds, waits: [] };
    const saving = fields.soloCost > 0 ? 1 - fields.share / fields.soloCost : 0;
    const [before, after] = [fields.before, fields.after].map(duties => duties?.map(duty => ({ ...duty, place: this.places[duty.place] })));
    return Object.assign(fields, { route, waits, before: before ?? [], after: after ?? [], alone, legs: [], saving });
  }

  readPlatoon(packed) {
    const route = new Route(packed, this.roads, this.places), start = packed.number();
    const platoon = { route, start, end: start + packed.number(), legs: [] };
    for (let position = 0, size = packed.number(); position < size; position++) {
      const leg = { platoon, position, trip: this.vehicles[packed.number()], routeIndex: packed.number(), before: null, after: null };
      platoon.legs.push(leg);
      leg.trip.legs.push(leg);
    }

    // A platoon runs on through a stop only if all its members wait equally long, so any member's waits are its own.
    const known = platoon.legs.find(leg => !leg.trip.earlier);
    const isWithin = wait => wait.routeIndex > known.routeIndex && wait.routeIndex < known.routeIndex + route.roadCount;
    platoon.waits = known?.trip.waits.filter(isWithin) ?? [];
    return platoon;
  }

  /** Gives each leg the platoons that its trip drives in just `before` and just `after` it, if any. */
  static linkLegs({ legs }) {
    legs.sort((a, b) => a.routeIndex - b.routeIndex);
    for (let i = 1; i < legs.length; i++) {
      if (legs[i - 1].routeIndex + legs[i - 1].platoon.route.roadCount !== legs[i].routeIndex) continue;
      legs[i - 1].after = legs[i].platoon;
      legs[i].before = legs[i - 1].platoon;
    }
  }

  /** A platoon that only loses a member is no meeting, and one that only gains a member is no parting. */
  static countMeetingAndParting({ route, legs }) {
    if (legs.some(leg => !leg.before || leg.before !== legs[0].before)) route.from.meetings++;
    if (legs.some(leg => !leg.after || leg.after !== legs[0].after)) route.to.partings++;
  }

  /** Calls back for each lone vehicle and each platoon under way, driving or at a stop, with its drive and the trip in front. */
  forEachUnderWay(time, solo, visit) {
    for (const trip of solo ? this.trips : this.vehicles) {
      const drive = driveAt(trip, time, solo);
      if (drive && (!isPlatoon(drive) || drive.legs[0].trip === trip)) visit(drive, trip);
    }
  }
}

/** What a trip is doing at a time: its platoon, its own drive, or null when it is not on the road. */
function driveAt(trip, time, solo) {
  const covers = drive => (drive && drive.start <= time && time < drive.end ? drive : null);
  if (solo) return covers(trip.alone);
  if (time < trip.start || time >= trip.end) return null;
  const leg = trip.legs[lastWhere(0, trip.legs.length - 1, i => trip.legs[i].platoon.start <= time)];
  return covers(leg?.platoon) ?? covers(trip);
}

function isPlatoon(drive) {
  return drive.legs?.[0]?.platoon === drive;
}

function sizeOf(drive) {
  return isPlatoon(drive) ? drive.legs.length : 1;
}

function positionAt(drive, time) {
  const driven = time - drive.start - stoodUntil(drive, time);
  const wholeDrive = drive.end - drive.start - stoodUntil(drive, drive.end);
  return waitAt(drive, time)?.place ?? drive.route.pointAt(driven / wholeDrive);
}
