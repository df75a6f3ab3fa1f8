import { checkContracts } from 'strux/contracts';

export function check(name, key, schema) {
  checkContracts({ [name]: { state: { [key]: schema } } });
  return { checks: true };
}
