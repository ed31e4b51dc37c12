/** Ask Python for something, and get its answer. */

/**
 * @param {any} model
 * @param {(busy: boolean) => void} onBusy told whether any request is still unanswered
 * @returns {(request: object) => Promise<Record<string, any>>}
 */
export function asker(model, onBusy) {
  const sender = Math.random().toString(36).slice(2);
  const waiting = new Map();
  let sent = 0;
  model.on("msg:custom", (reply) => {
    if (!waiting.has(reply.ticket)) return;
    // Python answers in order, so whatever was asked earlier has been lost on the way.
    for (const [ticket, resolve] of waiting) {
      waiting.delete(ticket);
      resolve(ticket === reply.ticket ? reply : {});
      if (ticket === reply.ticket) break;
    }
    onBusy(waiting.size > 0);
  });
  return (request) =>
    new Promise((resolve) => {
      const ticket = `${sender}:${++sent}`;
      waiting.set(ticket, resolve);
      onBusy(true);
      model.send({ ...request, ticket });
    });
}

/**
 * Tell of a lost kernel under plain Voilà. The kit's own page and JupyterLab each have their way of doing so.
 * @param {any} model
 * @param {(lost: boolean) => void} onChange
 * @param {AbortSignal} signal
 */
export function watchKernel(model, onChange, signal) {
  const kernel = model.widget_manager?.kernel;
  if (!kernel || window.mbwo || !document.body.dataset.voila) return;
  let ended = false;
  const check = () => {
    ended ||= kernel.isDisposed || /restarting|dead/.test(kernel.status);
    if (!signal.aborted) onChange(ended || kernel.connectionStatus !== "connected");
  };
  for (const event of [kernel.statusChanged, kernel.connectionStatusChanged, kernel.disposed]) event.connect(check);
}
