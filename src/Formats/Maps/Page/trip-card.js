/** The chosen trip's figures and its driver's instructions. Partners, places and times in them are links, which call back on `go`. */
function showTripCard(plan, palette, { trip, clock }, go) {
  byId('card').hidden = !trip;
  if (!trip) return;
  byId('card-title').replaceChildren(...tripTitle(trip));
  byId('card-route').replaceChildren(...routeTitle(trip.route), plan.timed ? `, ${clock.date(trip.start)}` : '');
  if (trip.fleet) byId('card-route').append(', for ', idText(trip.fleet));
  showMoney(byId('card-money'), trip.money);
  showFigures(byId('card-figures'), [
    [percent(trip.saving), 'saved'],
    [distance(trip.metres), 'driven'],
    [percent(trip.followerMetres / (trip.metres || 1), 0), 'as follower'],
    [trip.detour > 0 ? percent(trip.detour / (trip.soloCost || 1)) : 'no', 'detour'],
  ]);

  const render = word => {
    if (word.place) return button('place', () => go.place(word.place), idText(word.place.name));
    if (word.trip?.earlier) return element('span', '', idText(word.trip.id), ' (earlier plan)');
    return word.trip ? button('partner', () => go.trip(word.trip), idText(word.trip.id)) : word;
  };
  const startsTheDayBefore = plan.timed && trip.before.some(duty => clock.day(duty.start) !== clock.day(trip.start));
  const timeLink = time => {
    const day = clock.day(time) === clock.day(trip.start) && !startsTheDayBefore
      ? []
      : [element('div', '', element('small', '', clock.day(time)))];
    return button('at', () => go.time(time), clock.minute(time), element('small', '', clock.second(time).slice(-3)), ...day);
  };
  byId('steps').replaceChildren(...instructionsFor(trip).map(({ time, size, wait, words }) => {
    const sentence = element('p', '', element('span', '', ...words.map(render), '.'));
    if (size > 0) sentence.style.setProperty('--leg', palette.colourOf(size));
    return element('li', wait ? `standing ${wait}` : '', ...(plan.timed ? [timeLink(time), ' '] : []), sentence);
  }));
  byId('card').scrollTop = 0;
}
