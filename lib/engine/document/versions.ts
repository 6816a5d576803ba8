import rcompare from 'semver/functions/rcompare.js';
import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';
import validRange from 'semver/ranges/valid.js';

const DATE_VERSION = /^\d{4}-\d\d-\d\d(-[a-z]+)?$/i;
const COMPARATOR = /^\s*(=|[<>]=?|\^|~)\s*\d[\w.*-]*\s*$/;

/** Throws unless it is a date, or comparators with commas between them. */
export function checkRequirement(requirement: string): void {
  if (DATE_VERSION.test(requirement)) return;
  const comparators = requirement.split(',');
  if (comparators.every((each) => COMPARATOR.test(each) && validRange(each) !== null)) return;
  throw new Error(
    `"${requirement}" is not a version requirement. ` +
      'Give each version an operator, as in "=1.2.3" or ">=1.2, <2".',
  );
}

export function meetsRequirement(version: string, requirement: string): boolean {
  checkRequirement(requirement);
  if (DATE_VERSION.test(requirement)) return version === requirement;
  return !DATE_VERSION.test(version) && satisfies(version, requirement.replaceAll(',', ' '));
}

/** Sorts newest first. Any semantic version counts as newer than a date. */
export function newestFirst(left: string, right: string): number {
  const [isLeftSemantic, isRightSemantic] = [left, right].map(
    (version) => !DATE_VERSION.test(version) && valid(version) !== null,
  );
  if (isLeftSemantic && isRightSemantic) return rcompare(left, right);
  if (isLeftSemantic !== isRightSemantic) return isLeftSemantic ? -1 : 1;
  return right.localeCompare(left, 'en', { numeric: true });
}
