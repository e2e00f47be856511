/** The style sheet's colours for the canvas, and the classes of platoon size that they stand for. */
class Palette {
  constructor(largestPlatoon) {
    const style = getComputedStyle(document.documentElement), colour = name => style.getPropertyValue(`--${name}`);
    for (const name of ['ink', 'muted', 'land', 'road', 'chosen', 'meet']) this[name] = colour(name);
    this.waits = Object.fromEntries(Object.keys(waitKinds).map(kind => [kind, colour(kind)]));
    this.font = style.fontFamily;

    // Up to five, each size has its own colour. Beyond that the four colours share the range by equal factors.
    const lows = [0, 1, 2, 3].map(i => Math.max(2 + i, Math.round(2 * (largestPlatoon / 2) ** (i / 4)))).filter(low => low <= largestPlatoon);
    this.classes = [{ low: 1, label: 'Alone', colour: colour('alone') }, ...lows.map((low, i) => {
      const high = (lows[i + 1] ?? largestPlatoon + 1) - 1;
      return { low, label: low === high ? `${low}` : `${low}–${high}`, colour: colour(`size-${i}`) };
    })];
  }

  classOf(size) {
    return this.classes.findLastIndex(({ low }) => low <= size);
  }

  colourOf(size) {
    return this.classes[this.classOf(size)].colour;
  }
}

function strokeLines(context, camera, lines, numbers, colour, width) {
  context.beginPath();
  lines.trace(context, camera, numbers);
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: width > 1 ? 'round' : 'butt', lineJoin: 'round' });
  context.stroke();
}

function drawDisc(context, x, y, radius, fill, outline, outlineWidth = 1.5) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: fill, strokeStyle: outline, lineWidth: outlineWidth });
  context.fill();
  context.stroke();
}

/** What stands still is square, and what moves is round. */
function drawSquare(context, x, y, half, fill, outline, outlineWidth = 1.5) {
  context.beginPath();
  context.roundRect(x - half, y - half, 2 * half, 2 * half, half / 3);
  Object.assign(context, { fillStyle: fill, strokeStyle: outline, lineWidth: outlineWidth });
  context.fill();
  context.stroke();
}

/** Gives a canvas the camera's size at the screen's resolution, clears it, and returns a context that counts in CSS pixels. */
function freshContext(canvas, { width, height }) {
  const across = Math.max(1, Math.round(width * devicePixelRatio)), down = Math.max(1, Math.round(height * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext('2d');
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  return context;
}
