/** The headline figures, and what a reader must know to judge them. */
function showOverview(plan) {
  const { data, trips } = plan, sum = field => trips.reduce((total, trip) => total + trip[field], 0);
  document.title = `Platoon plan ${data.planId}`;
  byId('plan-id').textContent = byId('plan-id').title = data.planId;

  const saving = data.soloCost > 0 ? 1 - data.cost / data.soloCost : 0;
  const compact = new Intl.NumberFormat('en', { notation: 'compact', minimumFractionDigits: 2, maximumFractionDigits: 2 });
  const brief = data.soloCost < 1e6 ? whole : compact.format, costs = `Cost ${brief(data.cost)} instead of ${brief(data.soloCost)}`;
  byId('saving').textContent = trips.length ? percent(Math.abs(saving)) : '';
  byId('saving').style.color = saving < 0 ? 'var(--bad)' : '';
  byId('saving-caption').replaceChildren(...(trips.length
    ? [`${saving < 0 ? 'dearer than' : 'saved against'} driving alone`, element('div', '', costs)]
    : ['No trip was planned.']));

  byId('figures').hidden = trips.length === 0;
  showFigures(byId('figures'), [
    [whole(trips.filter(trip => trip.legs.length > 0).length), 'trips in platoons'],
    [distance(sum('metres')), 'driven'],
    [percent(sum('followerMetres') / (sum('metres') || 1), 0), 'as follower'],
  ]);

  showMoney(byId('money'), trips.length > 0 && data.money);

  const less = eta => `${Number((100 * (1 - eta)).toFixed(2))}% less`;
  const leader = data.leaderEta < 1 ? ` and a leader ${less(data.leaderEta)}` : '';
  byId('notes').textContent = [
    `Savings are modelled: a follower burns ${less(data.eta)}${leader}, and all members share that.`,
    data.driverRules && `Breaks and daily rests follow the ${data.driverRules} rules; weekly rests are not modelled.`,
    `Method: ${data.algorithm}.`,
    data.fallback,
    data.stopReason !== 'completed' && 'The search was cut short.',
    !plan.timed && trips.length > 0 && 'This plan has routes but no times.',
    data.earlierTrips.length > 0 && `It joins ${counted(data.earlierTrips.length, 'trip')} of earlier plans, shown only while in a platoon.`,
    data.tripsLeftOut > 0 && `Left out: ${counted(data.tripsLeftOut, 'trip')} on roads of another version of the network.`,
    !data.background.complete && 'Slow and distant roads are left off the map.',
  ].filter(Boolean).join(' ');
}

function showLegend(plan, palette, solo) {
  const kindsOf = trip => [trip.waitReason, ...trip.waits.map(wait => wait.kind)];
  const kinds = new Set(solo || !plan.data.stopNames ? [] : plan.trips.flatMap(kindsOf));
  const shown = Object.keys(waitKinds).filter(kind => kinds.has(kind));
  byId('wait-kinds').hidden = shown.length === 0;
  byId('wait-kinds').replaceChildren(...shown.map(kind => element('li', kind, waitKinds[kind].label)));

  const classes = solo ? palette.classes.slice(0, 1) : palette.classes;
  byId('legend-title').textContent = solo ? 'Routes without platooning' : 'Largest platoon on the road';
  byId('points-switch').hidden = classes.length === 1;
  byId('sizes').replaceChildren(...classes.map(({ label, colour }) => {
    const item = element('li', '', label);
    item.style.borderColor = colour;
    return item;
  }));
}
