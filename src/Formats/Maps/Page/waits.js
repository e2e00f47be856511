/** The kinds of wait. The style sheet has a colour of each one's name. */
const waitKinds = {
  break: { label: 'Break', order: length => `Take a break of ${length}`, atOrigin: 'a break of' },
  rest: { label: 'Rest', order: length => `Rest for ${length}`, atOrigin: 'a rest of' },
  platoon: { label: 'Wait', order: length => `Wait ${length} for others`, atOrigin: 'waiting' },
};

/** A reason that this page does not know is shown as a plain wait. */
const waitKindOf = reason => (Object.hasOwn(waitKinds, reason) ? reason : 'platoon');

/** The wait at a stop that a drive is in at a time, if any. */
const waitAt = (drive, time) => drive.waits.find(wait => wait.start <= time && time < wait.end);

/** How long a drive has stood at stops up to a time. */
function stoodUntil(drive, time) {
  return drive.waits.reduce((sum, wait) => sum + clamp(time - wait.start, 0, wait.end - wait.start), 0);
}

const lengthOf = wait => duration((wait.end - wait.start) / 1000);
