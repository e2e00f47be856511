/** Holds what the reader has chosen, and tells each part of the page what changed. */
class Page {
  constructor(data) {
    this.plan = new Plan(data);
    this.palette = new Palette(this.plan.largestPlatoon);
    this.state = { trip: null, solo: false, showPoints: true, time: 0, clock: new Clock(data.epoch ?? 0, 'UTC') };
    const chooseTrip = (...how) => this.chooseTrip(...how);

    showOverview(this.plan);
    this.lists = new TripLists(this.plan, this.state, chooseTrip);
    this.timeline = this.plan.timed ? new Timeline(this.plan, this.state, changes => this.change(changes)) : null;
    this.map = new MapView(this.plan, this.palette, this.state, chooseTrip);

    byId('mode-plan').addEventListener('click', () => this.change({ solo: false }));
    byId('mode-solo').addEventListener('click', () => this.change({ solo: true }));
    byId('show-points').addEventListener('change', ({ target }) => this.change({ showPoints: target.checked }));
    byId('card-close').addEventListener('click', () => chooseTrip(null));
    addEventListener('keydown', ({ key, target }) => key === 'Escape' && target !== byId('search') && chooseTrip(null));
    addEventListener('hashchange', () => this.followLink());
    this.change({ solo: false, time: this.timeline?.peak ?? 0 });
    this.followLink();
  }

  change(changes) {
    const { plan, palette, state } = this;
    Object.assign(state, changes);
    if ('solo' in changes) {
      byId('mode-plan').setAttribute('aria-pressed', !state.solo);
      byId('mode-solo').setAttribute('aria-pressed', state.solo);
      showLegend(plan, palette, state.solo);
      this.timeline?.showActivity();
    }
    if ('clock' in changes) this.lists.show();
    if ('clock' in changes || 'trip' in changes) {
      this.lists.markChosen();
      this.timeline?.showTrip();
      showTripCard(plan, palette, state, {
        trip: trip => this.chooseTrip(trip, { fit: true }),
        place: place => this.map.centreOn(place),
        time: time => this.change({ time }),
      });
    }
    this.timeline?.showTime();
    this.map.redraw();
  }

  /** With `fit`, also brings the trip into view, and the clock to a time when it is on the road. */
  chooseTrip(trip, { fit } = {}) {
    const underWay = !fit || driveAt(trip, this.state.time, this.state.solo);
    this.change({ trip, time: underWay ? this.state.time : (this.state.solo ? trip.alone : trip).start });
    if (fit) this.map.fit(trip.route.bounds().addBox(trip.alone.route.bounds()));
    if (fit) byId('stage').scrollIntoView({ block: 'nearest' });
  }

  /** `map.html#trip=T007` opens on that trip's instructions. */
  followLink() {
    const id = new URLSearchParams(location.hash.slice(1)).get('trip'), trip = this.plan.trips.find(candidate => candidate.id === id);
    if (trip) this.chooseTrip(trip, { fit: true });
  }
}

const page = new Page(JSON.parse(byId('data').textContent));
