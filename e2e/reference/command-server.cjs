/* eslint-disable @typescript-eslint/no-require-imports -- The engine is CommonJS. */
// Runs the built engine's commands in one process, in turn, for command-client.bash. Prints its port.
const fs = require('node:fs');
const { createServer } = require('node:net');

const { writeSync } = fs;
let printed;
fs.writeSync = (descriptor, bytes, start = 0, ...rest) => {
  if (!printed?.[descriptor]) return writeSync(descriptor, bytes, start, ...rest);
  printed[descriptor].push(bytes.subarray(start));
  return bytes.length - start;
};
// Each command listens for signals, and leaves it to its exit to stop.
process.setMaxListeners(0);
const { main } = require('../../dist/engine.cjs');

async function answer(socket, args) {
  printed = { 1: [], 2: [] };
  const code = await main(args);
  socket.end([code, Buffer.concat(printed[1]), Buffer.concat(printed[2]), ''].join('\0'));
}

let last = Promise.resolve();
const server = createServer((socket) => {
  let request = '';
  socket.setEncoding('utf8').on('data', (text) => {
    const [count, ...args] = (request += text).split('\0').slice(0, -1);
    if (args.length === Number(count)) last = last.then(() => answer(socket, args));
  });
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));
process.stdin.on('close', () => process.exit()).resume();
