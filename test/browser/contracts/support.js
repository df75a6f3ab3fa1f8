import { type } from 'arktype';
import { checkContracts } from 'strux/contracts';
import * as v from 'valibot';
import { z } from 'zod';
import { afterTest, takeErrors } from '../support/page.js';

/** `checkContracts`, until the test ends. */
export function check(...args) {
  const stop = checkContracts(...args);
  afterTest(stop);
  return stop;
}

export const reports = () => takeErrors().map(({ message }) => message.replace('[strux] ', ''));

/** The same schemas in each library. */
export const libraries = {
  zod: {
    number: z.number(),
    string: z.string(),
    optional: z.string().optional(),
    nothing: z.undefined(),
    lines: z.array(z.object({ price: z.number() })),
  },
  valibot: {
    number: v.number(),
    string: v.string(),
    optional: v.optional(v.string()),
    nothing: v.undefined(),
    lines: v.array(v.object({ price: v.number() })),
  },
  ArkType: {
    number: type('number'),
    string: type('string'),
    optional: type('string | undefined'),
    nothing: type('undefined'),
    lines: type({ price: 'number' }).array(),
  },
};

/** A schema that also lists the values which it is asked about. */
export function counted(schema) {
  const seen = [];
  const validate = (value) => (seen.push(value), schema['~standard'].validate(value));
  return { seen, '~standard': { version: 1, vendor: 'test', validate } };
}
