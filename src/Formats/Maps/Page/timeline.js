/**
 * The time slider and its play button. Above it is a chart of how many vehicles drive, drive in platoons and stand at stops, and a strip
 * with the chosen trip's day.
 */
class Timeline {
  static samples = 160;

  playing = false;

  constructor(plan, state, change) {
    Object.assign(this, { plan, state, change });
    const drives = [...plan.trips.flatMap(trip => [trip, trip.alone, ...trip.before, ...trip.after]), ...plan.platoons];
    this.start = drives.reduce((first, drive) => Math.min(first, drive.start), Infinity);
    this.end = drives.reduce((last, drive) => Math.max(last, drive.end), this.start + 1000);
    this.activity = new Map([false, true].map(solo => [solo, this.sample(solo)]));
    this.peak = this.findPeak();
    // The plan plays in a minute, unless its trips are so few and far between that they would flash by.
    const durations = Float64Array.from(plan.trips, trip => trip.end - trip.start).sort();
    this.pace = Math.min((this.end - this.start) / 60000, durations[durations.length >> 1] / 3000 || Infinity);

    byId('timeline').hidden = false;
    const slider = Object.assign(byId('time'), { min: this.start, max: this.end });
    slider.addEventListener('input', () => change({ time: slider.valueAsNumber }));
    byId('play').addEventListener('click', () => this.setPlaying(!this.playing));

    const zones = new Set(['UTC', Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC']);
    byId('zone').append(...[...zones].map(zone => element('option', '', zone)));
    byId('zone').addEventListener('change', ({ target }) => change({ clock: new Clock(plan.data.epoch, target.value) }));
  }

  sample(solo) {
    const step = (this.end - this.start) / Timeline.samples;
    return Array.from({ length: Timeline.samples + 1 }, (_, i) => this.trafficAt(this.start + i * step, solo));
  }

  /** A moment when most vehicles are in platoons, or else on the road. Even samples can miss every trip of a plan that spans weeks. */
  findPeak() {
    const some = [...this.plan.platoons.slice(0, 10), ...this.plan.trips.slice(0, 1)];
    const moments = [...this.activity.get(false), ...some.map(({ start, end }) => this.trafficAt((start + end) / 2, false))];
    return moments.reduce((a, b) => ((b.platooning - a.platooning || b.driving - a.driving) > 0 ? b : a)).time;
  }

  trafficAt(time, solo) {
    const traffic = { time, driving: 0, platooning: 0, platoons: 0, standing: 0 };
    this.plan.forEachUnderWay(time, solo, drive => {
      if (waitAt(drive, time)) {
        traffic.standing += sizeOf(drive);
        return;
      }
      traffic.driving += sizeOf(drive);
      if (!isPlatoon(drive)) return;
      traffic.platooning += sizeOf(drive);
      traffic.platoons++;
    });
    return traffic;
  }

  showActivity() {
    const samples = this.activity.get(this.state.solo);
    // Each series is drawn over the one before, so those standing show as a band on top of those driving.
    const heights = {
      standing: sample => sample.driving + sample.standing,
      driving: sample => sample.driving,
      platooning: sample => sample.platooning,
    };
    const most = Math.max(1, ...samples.map(heights.standing));
    const anyStanding = samples.some(sample => sample.standing > 0);
    for (const [series, heightOf] of Object.entries(heights)) {
      const points = samples.map((sample, i) => `${i / Timeline.samples} ${1 - heightOf(sample) / most}`);
      byId(series).setAttribute('d', series === 'standing' && !anyStanding ? '' : `M0 1 ${points.join(' ')} 1 1z`);
    }
  }

  showTrip() {
    const { trip } = this.state;
    const bar = (kind, { start, end }) => {
      const made = element('i', kind);
      made.style.left = percent((start - this.start) / (this.end - this.start), 3);
      made.style.width = percent((end - start) / (this.end - this.start), 3);
      return made;
    };
    const atOrigin = trip?.waitReason ? [bar(waitKindOf(trip.waitReason), { start: trip.alone.start, end: trip.start })] : [];
    const others = trip ? [...trip.before, ...trip.waits, ...trip.after].map(entry => bar(entry.kind, entry)) : [];
    byId('trip-day').replaceChildren(...(trip ? [bar('drive', trip), ...atOrigin, ...others] : []));
  }

  showTime() {
    const { time, solo, clock } = this.state, { driving, platooning, platoons, standing } = this.trafficAt(time, solo);
    byId('time').value = time;
    byId('time').setAttribute('aria-valuetext', clock.second(time));
    byId('clock').textContent = clock.second(time);
    byId('date').textContent = clock.date(time);
    const together = platoons ? `, ${whole(platooning)} in ${counted(platoons, 'platoon')}` : '';
    const atStops = standing ? `; ${whole(standing)} at ${standing === 1 ? 'a stop' : 'stops'}` : '';
    byId('traffic').textContent = `${counted(driving, 'vehicle')} on the road${together}${atStops}`;
  }

  setPlaying(playing) {
    this.playing = playing;
    byId('play').setAttribute('aria-pressed', playing);
    cancelAnimationFrame(this.frame);
    if (!playing) return;
    if (this.state.time >= this.end) this.change({ time: this.start });
    this.frame = requestAnimationFrame(now => this.advance(now, now));
  }

  advance(before, now) {
    // A long gap between frames means that the tab was hidden.
    const step = Math.min(now - before, 250) * byId('speed').value * this.pace;
    this.change({ time: Math.min(this.end, this.state.time + step) });
    if (this.state.time < this.end) this.frame = requestAnimationFrame(next => this.advance(now, next));
    else this.setPlaying(false);
  }
}
