/**
 * What a driver is told, as steps with a `time`, the `size` of the platoon from there on or else the kind of `wait`,
 * and `words`: strings, `{ place }` and `{ trip }`.
 */
function instructionsFor(trip) {
  const { route, legs } = trip, leavesTogether = legs[0]?.routeIndex === 0;
  const { atOrigin } = waitKinds[waitKindOf(trip.waitReason)];
  const isTold = trip.before.some(duty => duty.kind === trip.waitReason);
  const wait = trip.waitSeconds >= 1 && !isTold ? `, after ${atOrigin} ${duration(trip.waitSeconds)}` : '';
  const company = leavesTogether ? [` as ${roleIn(legs[0])}, with `, ...listed(partnersIn(legs[0].platoon, trip))] : [];
  const size = leavesTogether ? sizeOf(legs[0].platoon) : 1;
  const steps = [{ time: trip.start, size, words: ['Leave ', { place: route.from }, ...company, wait] }];

  let arrivesWith = [];
  for (const leg of legs) {
    const { platoon } = leg, partners = partnersIn(platoon, trip);
    if (leg.routeIndex > 0) steps.push({ time: platoon.start, size: sizeOf(platoon), words: joining(leg, partners) });
    if (leg.routeIndex + platoon.route.roadCount === route.roadCount) arrivesWith = [' with ', ...listed(partners)];
    else if (!leg.after) steps.push({ time: platoon.end, size: 1, words: partingFrom(leg, partners) });
  }

  for (const stop of trip.waits) steps.push(...stopping(trip, stop));
  // The sort is stable: at one moment, parting comes before a wait.
  steps.sort((a, b) => a.time - b.time);
  const arrival = { time: trip.end, size: 0, words: ['Arrive at ', { place: route.to }, ...arrivesWith] };
  const before = trip.before.map(duty => doing(duty, 'Load or get ready')), after = trip.after.map(duty => doing(duty, 'Unload'));
  return [...before, ...steps, arrival, ...after];
}

/** An entry of the timeline before the departure or after the arrival. */
function doing(duty, work) {
  const length = lengthOf(duty);
  const orders = { empty_run: `Drive empty for ${length}`, work: `${work} for ${length}`, wait: `Wait ${length}` };
  const order = orders[duty.kind] ?? waitKinds[waitKindOf(duty.kind)].order(length);
  const where = duty.place ? [duty.kind === 'empty_run' ? ' to ' : ' at ', { place: duty.place }] : [];
  return { time: duty.start, wait: duty.kind, words: [order, ...where] };
}

/** The wait and, unless the driver is then told to join a platoon, the way on. */
function stopping(trip, stop) {
  const order = waitKinds[stop.kind].order(lengthOf(stop));
  const steps = [{ time: stop.start, wait: stop.kind, words: [`${order} at `, { place: stop.place }] }];
  const leg = trip.legs.findLast(({ routeIndex }) => routeIndex <= stop.routeIndex);
  if (!leg || leg.routeIndex + leg.platoon.route.roadCount <= stop.routeIndex) {
    steps.push({ time: stop.end, size: 1, words: ['Drive on alone'] });
  } else if (leg.routeIndex < stop.routeIndex) {
    steps.push({ time: stop.end, size: sizeOf(leg.platoon), words: [`Drive on as ${roleIn(leg)}`] });
  }
  return steps;
}

function partingFrom({ trip, platoon, routeIndex }, partners) {
  const stopsThere = trip.waits.some(stop => stop.routeIndex === routeIndex + platoon.route.roadCount);
  return [...parting(partners, platoon.route.to), stopsThere ? '' : ' and drive on alone'];
}

function joining(leg, partners) {
  const place = leg.platoon.route.from, role = roleIn(leg), former = leg.before ? partnersIn(leg.before, leg.trip) : [];
  const gone = without(former, partners), fresh = without(partners, former);
  if (!leg.before) return ['Join ', ...listed(partners), ' at ', { place }, ` as ${role}`];
  if (gone.length === former.length) return [...parting(gone, place), ' and join ', ...listed(fresh), ` as ${role}`];

  const clause = (trips, verb) => (trips.length ? [...listed(trips), ` ${verb}${trips.length === 1 ? 's' : ''}; `] : []);
  return ['At ', { place }, ', ', ...clause(gone, 'leave'), ...clause(fresh, 'join'), `drive on as ${role}`];
}

const parting = (partners, place) => ['Part from ', ...listed(partners), ' at ', { place }];

const partnersIn = (platoon, trip) => platoon.legs.map(leg => leg.trip).filter(member => member !== trip);

const roleIn = leg => (leg.position === 0 ? 'leader' : ordinal(leg.position + 1));

function without(trips, others) {
  const excluded = new Set(others);
  return trips.filter(trip => !excluded.has(trip));
}

/** "a, b and c". A platoon without a size limit can hold hundreds, so a long list is cut. */
function listed(trips) {
  const names = trips.map(trip => ({ trip }));
  const items = names.length > 6 ? [...names.slice(0, 5), `${whole(names.length - 5)} others`] : names;
  return items.flatMap((item, i) => (i === 0 ? [item] : [i === items.length - 1 ? ' and ' : ', ', item]));
}
