import { messageOf } from '@/lib/engine/text/errors';
import { parseJson } from '@/lib/engine/values/parse-json';
import {
  entriesOf,
  isObject,
  memberOf,
  objectFrom,
  Secure,
  type Value,
} from '@/lib/engine/values/value';
import {
  accepting,
  ANY,
  ARRAY,
  COLLECTION,
  define,
  OBJECT,
  placed,
  TEXT,
  wholeNumber,
} from './define';

/** The properties of an object. Each property of a secure object is itself secure. */
function propertiesOf(value: Value): [string, Value][] {
  if (value instanceof Secure) {
    return propertiesOf(value.value).map(([key, member]) => [key, Secure.of(member)]);
  }
  if (!isObject(value)) throw new Error('every item must be an object');
  return entriesOf(value);
}

export const OBJECT_FUNCTIONS = {
  createObject: define({
    description: 'An object, from keys and values in turn.',
    takes: [],
    rest: placed(ANY),
    returns: ['object'],
    shallow: true,
    call(args) {
      const entries: [string, Value][] = [];
      for (let index = 0; index < args.length; index += 2) {
        const [key, value] = [args[index], args[index + 1]];
        if (typeof key !== 'string')
          throw new Error('each key must be a string that is not secure');
        if (value === undefined) throw new Error('the last key has no value');
        entries.push([key, value]);
      }
      return objectFrom(entries);
    },
  }),
  items: define({
    description: 'The properties of an object, each as { key, value }.',
    takes: [OBJECT],
    returns: ['array'],
    shallow: true,
    call: ([object]) => entriesOf(object).map(([key, value]) => ({ key, value })),
  }),
  objectKeys: define({
    description: 'The keys of an object.',
    takes: [OBJECT],
    returns: ['array'],
    shallow: true,
    call: ([object]) => entriesOf(object).map(([key]) => key),
  }),
  shallowMerge: define({
    description: 'Merges an array of objects, the last winning.',
    takes: [ARRAY],
    returns: ['object'],
    shallow: true,
    call: ([objects]) => objectFrom(objects.flatMap(propertiesOf)),
  }),
  tryGet: define({
    description: 'A property of an object or an item of an array, or null.',
    takes: [COLLECTION, accepting('number', 'string')],
    returns: ANY.kinds,
    shallow: true,
    call([container, key]) {
      if (Array.isArray(container) === (typeof key === 'string')) {
        throw new Error('an object takes a string key, and an array an integer');
      }
      return memberOf(container, typeof key === 'string' ? key : Number(wholeNumber(key))) ?? null;
    },
  }),
  json: define({
    description: 'Parses JSON text.',
    takes: [TEXT],
    returns: ANY.kinds,
    call([text], { limits }) {
      try {
        return parseJson(text, { maxDepth: limits.nestingDepth });
      } catch (error) {
        throw new Error(`the text is not JSON. ${messageOf(error)}`);
      }
    },
  }),
};
