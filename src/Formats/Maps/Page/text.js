const byId = id => document.getElementById(id);

/** Makes an element. Strings among the children become text nodes: nothing on this page is ever parsed as markup. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function button(className, onClick, ...children) {
  const made = element('button', className, ...children);
  made.addEventListener('click', onClick);
  return made;
}

/** A user's id, set apart so that its writing direction cannot reorder the sentence around it. */
const idText = (id, className) => element('bdi', className, id);

const tripTitle = trip => [idText(trip.id), ...(trip.vehicle ? [' ', idText(trip.vehicle, 'vehicle')] : [])];

const routeTitle = route => [idText(route.from.name), ' → ', idText(route.to.name)];

function showFigures(list, figures) {
  list.replaceChildren(...figures.map(([value, label]) => element('div', '', element('dt', '', label), element('dd', '', value))));
}

/** A saving in money, as fuel less time. The list is hidden for a plan without prices. */
function showMoney(list, saved) {
  list.hidden = !saved;
  if (!saved) return;
  showFigures(list, [[money(saved.fuel), 'fuel saved'], [money(saved.time), 'spent on time'], [money(saved.net), 'net, in money']]);
}

const moneyFormat = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: 'negative' });
const money = amount => moneyFormat.format(amount);
const numberFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const whole = number => numberFormat.format(number);
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const percent = (share, digits = 1) => `${Number((100 * share).toFixed(digits)).toFixed(digits)}%`;

function distance(metres) {
  if (metres < 1000) return `${Number(metres.toPrecision(3))} m`;
  return `${metres < 10000 ? Number((metres / 1000).toFixed(1)) : whole(metres / 1000)} km`;
}

function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function ordinal(number) {
  const suffix = { one: 'st', two: 'nd', few: 'rd', other: 'th' }[new Intl.PluralRules('en', { type: 'ordinal' }).select(number)];
  return ['first', 'second', 'third', 'fourth', 'fifth'][number - 1] ?? number + suffix;
}

/** Writes the plan's times, which are milliseconds after its epoch, in one time zone. */
class Clock {
  constructor(epoch, timeZone) {
    const format = options => {
      const formatter = new Intl.DateTimeFormat('en-GB', { timeZone, hourCycle: 'h23', ...options });
      return time => formatter.format(epoch + time);
    };
    this.minute = format({ hour: '2-digit', minute: '2-digit' });
    this.second = format({ hour: '2-digit', minute: '2-digit', second: '2-digit' });
    this.day = format({ day: 'numeric', month: 'short' });
    this.date = format({ day: 'numeric', month: 'short', year: 'numeric' });
  }
}
