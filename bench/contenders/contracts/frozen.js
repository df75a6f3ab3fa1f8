import { checkContracts } from 'strux/contracts';

export function check(name, key, schema) {
  checkContracts({ [name]: { state: { [key]: schema } } }, { freeze: true });
  return { checks: true, freezes: true };
}
