/** The far end of request.js. It replies with the sum of the quantities so far. */

export function prepare(contender) {
  let total = 0;
  self.onmessage = ({ data: port }) => {
    contender.answerOn(port, ({ quantity }) => (total += quantity));
    self.postMessage('ready');
  };
}
