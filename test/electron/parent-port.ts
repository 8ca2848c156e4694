// Gives a Node child process the `parentPort` of an Electron utility process, which holds messages for its first listener.
const early: unknown[] = [];
let deliver = (data: unknown): unknown => early.push(data);
process.on('message', (data) => deliver(data));

Object.assign(process, {
  parentPort: {
    postMessage: (message: unknown) => process.send!(message),
    on(_name: 'message', listener: (event: { data: unknown }) => void) {
      deliver = (data) => listener({ data });
      early.forEach(deliver);
    },
  },
});
