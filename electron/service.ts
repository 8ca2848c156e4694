// A utility process: one window's service. Work here cannot stall the windows, and a crash here does not close them.
import { serviceExchange } from '../core/workbench/service/exchange.ts';
import { createWorkbench } from '../core/workbench/workbench.ts';
import type { ServiceMessage } from './bridge.ts';

const workbench = createWorkbench();
const exchange = serviceExchange(workbench);
const running = new Map<string, AbortController>();

async function answer({ id, bytes }: ServiceMessage): Promise<void> {
  if (!bytes) return running.get(id)?.abort();
  const stop = new AbortController();
  running.set(id, stop);
  await exchange(new Uint8Array(bytes), (reply) => process.parentPort.postMessage({ id, bytes: reply }), stop.signal);
  running.delete(id);
  process.parentPort.postMessage({ id });
}

process.parentPort.on('message', ({ data }: { data: ServiceMessage | 'close' }) => {
  void (data === 'close' ? workbench.close().finally(() => process.exit(0)) : answer(data));
});
