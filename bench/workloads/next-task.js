const channel = new MessageChannel();

/** By the next task every microtask has run, however many a contender's updates take. */
export function nextTask() {
  return new Promise((resolve) => {
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(null);
  });
}
