/** The searchable lists of planned and rejected trips. Rows are made a page at a time, as the reader scrolls. */
class TripLists {
  static pageSize = 60;
  static collator = new Intl.Collator('en', { numeric: true });
  static orders = {
    id: (a, b) => TripLists.collator.compare(a.id, b.id),
    departure: (a, b) => a.start - b.start,
    saving: (a, b) => b.saving - a.saving,
  };

  rows = new Map();

  constructor(plan, state, chooseTrip) {
    Object.assign(this, { plan, state, chooseTrip });
    const searchable = (item, ...fields) => ({ item, text: folded(fields.join('\n')) });
    this.trips = plan.trips.map(trip => searchable(trip, trip.id, trip.vehicle, trip.fleet, trip.route.from.id, trip.route.to.id));
    this.rejected = plan.data.rejected.map(trip => searchable(trip, trip.tripId, trip.code, trip.message));

    byId('tab-rejected').classList.toggle('alarm', this.rejected.length > 0);
    byId('order').querySelector('[value=departure]').hidden = !plan.timed;
    byId('tab-trips').addEventListener('click', () => this.show(false));
    byId('tab-rejected').addEventListener('click', () => this.show(true));
    byId('search').addEventListener('input', () => this.show());
    byId('order').addEventListener('change', () => this.sort());
    byId('scroller').addEventListener('scroll', ({ target }) => {
      if (target.scrollTop + 2 * target.clientHeight > target.scrollHeight) this.addPage();
    });
    this.showingRejected = this.trips.length === 0 && this.rejected.length > 0;
    this.sort();
  }

  sort() {
    const order = TripLists.orders[byId('order').value];
    this.trips.sort((a, b) => order(a.item, b.item));
    this.show();
  }

  show(showingRejected = this.showingRejected) {
    const query = byId('search').value.trim(), words = folded(query).split(/\s+/);
    const matching = entries => entries.filter(({ text }) => words.every(word => text.includes(word))).map(({ item }) => item);
    // A trip searched for by its whole id comes first: "t1" is also part of a thousand other ids.
    const trips = matching(this.trips).sort((a, b) => (b.id === query) - (a.id === query)), rejected = matching(this.rejected);
    Object.assign(this, { showingRejected, matches: showingRejected ? rejected : trips });

    byId('tab-trips').textContent = `Trips (${whole(trips.length)})`;
    byId('tab-rejected').textContent = `Rejected (${whole(rejected.length)})`;
    byId('tab-trips').setAttribute('aria-pressed', !showingRejected);
    byId('tab-rejected').setAttribute('aria-pressed', showingRejected);
    byId('order').hidden = showingRejected;
    const whyEmpty = query ? 'Nothing matches.' : `No trip was ${showingRejected ? 'rejected' : 'planned'}.`;
    byId('list-end').textContent = this.matches.length ? '' : whyEmpty;
    byId('list').replaceChildren();
    byId('scroller').scrollTop = 0;
    this.rows.clear();
    this.addPage();
  }

  addPage() {
    const shown = byId('list').childElementCount, page = this.matches.slice(shown, shown + TripLists.pageSize);
    byId('list').append(...page.map(trip => (this.showingRejected ? rejectedRow(trip) : this.tripRow(trip))));
    this.markChosen();
  }

  tripRow(trip) {
    const { clock } = this.state, day = time => (clock.day(time) === clock.day(0) ? '' : `${clock.day(time)} `);
    const outcome = trip.saving < 0 ? `pays ${percent(-trip.saving)} more` : `saves ${percent(trip.saving)}`;
    const when = this.plan.timed ? `${day(trip.start)}${clock.minute(trip.start)}–${clock.minute(trip.end)}` : distance(trip.metres);
    const row = button('', () => this.chooseTrip(trip, { fit: true }),
      element('span', 'name', ...tripTitle(trip)),
      element('span', trip.legs.length && trip.saving > 0 ? 'outcome saves' : 'outcome', trip.legs.length ? outcome : 'alone'),
      element('span', 'detail', ...routeTitle(trip.route)),
      element('span', 'when', when));
    this.rows.set(trip, row);
    return element('li', '', row);
  }

  markChosen() {
    this.rows.forEach((row, trip) => row.setAttribute('aria-current', trip === this.state.trip));
  }
}

function rejectedRow({ tripId, code, message }) {
  return element('li', 'rejected', element('span', 'name', idText(tripId)), element('span', 'code', code), element('span', 'cause', message));
}

/** Without letter case and accents, so that "koln" finds Köln. */
function folded(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
