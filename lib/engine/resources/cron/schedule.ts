const WORDS = /^@(reboot|yearly|annually|monthly|weekly|daily|midnight|hourly)$/;

const FIELDS = [
  { name: 'minute', lowest: 0, highest: 59, names: '' },
  { name: 'hour', lowest: 0, highest: 23, names: '' },
  { name: 'day of the month', lowest: 1, highest: 31, names: '' },
  {
    name: 'month',
    lowest: 1,
    highest: 12,
    names: 'jan feb mar apr may jun jul aug sep oct nov dec',
  },
  { name: 'day of the week', lowest: 0, highest: 7, names: 'sun mon tue wed thu fri sat' },
];

/** Spacing, letter case and leading zeros do not count. */
export function tidySchedule(schedule: string): string {
  return schedule
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/\b0+(?=\d)/g, '');
}

function isValid(item: string, { lowest, highest, names }: (typeof FIELDS)[number]): boolean {
  const match = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/[1-9]\d*)?$/.exec(item);
  const fits = (value: string | undefined) =>
    value === undefined ||
    names.split(' ').includes(value) ||
    (/^\d+$/.test(value) && Number(value) >= lowest && Number(value) <= highest);
  return match !== null && fits(match[1]) && fits(match[2]);
}

export function checkSchedule(schedule: string): void {
  const tidy = tidySchedule(schedule);
  if (WORDS.test(tidy)) return;
  const given = tidy.split(' ');
  if (given.length !== FIELDS.length) {
    throw new Error(`schedule needs five fields or a word such as @daily, not "${schedule}".`);
  }
  FIELDS.forEach((field, at) => {
    if (given[at]?.split(',').every((item) => isValid(item, field))) return;
    const range = `${field.lowest} to ${field.highest}`;
    throw new Error(`"${given[at]}" in schedule is not a valid ${field.name} (${range}).`);
  });
}
