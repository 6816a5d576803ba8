import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeFrame, FrameReader } from './frames';

describe('FrameReader', () => {
  it('gives the same messages however the stream is cut', () => {
    const messages = fc.array(fc.record({ text: fc.string({ unit: 'binary' }) }));
    const property = fc.property(messages, fc.integer({ min: 1, max: 40 }), (sent, step) => {
      const stream = Buffer.from(sent.map((each) => `noise\n${encodeFrame(each)}`).join(''));
      const reader = new FrameReader(1024);
      const received = [];
      for (let offset = 0; offset < stream.length; offset += step) {
        received.push(...reader.push(stream.subarray(offset, offset + step)));
      }
      expect(received).toEqual(sent);
    });
    fc.assert(property, { seed: 1 });
  });

  it('skips noise, stray separators included, and keeps its start', () => {
    const reader = new FrameReader(1024);
    const stream = `Welcome\n\x1estray\n\x1ecut off${encodeFrame({ kind: 'hello' })}`;
    expect(reader.push(Buffer.from(stream))).toEqual([{ kind: 'hello' }]);
    expect(reader.noise).toBe('Welcome\nstray');
  });

  it('refuses a frame past the cap before it ends', () => {
    const reader = new FrameReader(10);
    reader.push(Buffer.from('\x1e{"a":"12'));
    expect(() => reader.push(Buffer.from('345'))).toThrow('limit of 10 bytes');
  });

  it('refuses a frame that is not JSON', () => {
    expect(() => new FrameReader(100).push(Buffer.from('\x1e{oops\n'))).toThrow('not valid JSON');
  });
});
