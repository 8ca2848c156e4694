// Preloaded into a service. While the file $FAIL_WORKER exists, the next worker thread to finish a task dies instead.
import { unlinkSync } from 'node:fs';
import { isMainThread, MessagePort } from 'node:worker_threads';

function takesItsTurn(): boolean {
  try {
    unlinkSync(process.env.FAIL_WORKER!);
    return true;
  } catch {
    return false;
  }
}

if (!isMainThread) {
  // oxlint-disable-next-line typescript/unbound-method -- It is called on a port below.
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (message?.taskId !== undefined && takesItsTurn()) process.exit(1);
    postMessage.call(this, message, ...rest);
  };
}
