import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeParameters } from '../../core/base/parameters.ts';
import { importParameters } from '../../core/survey/import/parameters.ts';
import { formatNumber, parseNumber } from '../../renderer/controls/format.ts';
import { parameterCodec, withLabels } from '../../renderer/controls/parameter-text.ts';
import { fileName, folderOf, withoutExtension } from '../../renderer/files/paths.ts';
import { sortFiles } from '../../renderer/import/sort-files.ts';
import { lanesOf } from '../../renderer/iterations/lanes.ts';
import { boundsOf, mapFrame, nearestPoint, zoomedAt } from '../../renderer/plots/map-frame.ts';

describe('typed numbers', () => {
  it.each([
    ['1.5', 1.5],
    [' 1,5 ', 1.5],
    ['−8', -8],
    ['0,125', 0.125],
    ['2e3', 2000],
    ['.5', 0.5],
  ])('reads %s', (text, value) => {
    expect(parseNumber(text)).toBe(value);
  });

  it.each(['1,500', '1 500', '1.500,5', '12 ms', '0x10', '1e999', ''])('does not guess at "%s"', (text) => {
    expect(parseNumber(text)).toBeUndefined();
  });

  it('writes no minus sign on a zero', () => {
    expect([-0.001, -0.01, NaN].map((value) => formatNumber(value, 2))).toEqual(['0.00', '−0.01', '–']);
  });
});

describe('parameters in a form', () => {
  it('are typed in feet on a survey in feet, and kept in metres', () => {
    const codec = parameterCodec({ type: 'number', unit: 'm/s', maximum: 3048 }, 'ft');
    expect(codec.unit).toBe('ft/s');
    expect(codec.read('5000')).toBeCloseTo(1524, 9);
    expect(codec.write(codec.read('110'))).toBe('110');
    expect([codec.faultOf('10000'), codec.faultOf('10001')]).toEqual([undefined, 'The most is 10000 ft/s.']);
    expect(parameterCodec({ type: 'number', unit: 'm', minimum: 0.001 }, 'ft').faultOf('0')).toBe(
      'The least is 0.00329 ft.',
    );
    expect(parameterCodec({ type: 'number', unit: 'ms' }, 'ft').read('8')).toBe(8);
  });

  it('keep paths whole, and refuse a number that is in doubt', () => {
    expect(parameterCodec({ type: 'list', file: true }).read('/a b, c.sps; 12')).toEqual(['/a b, c.sps', '12']);
    expect(parameterCodec({ type: 'list' }).read('1,5; 2 3')).toEqual([1.5, 2, 3]);
    const velocity = parameterCodec({ type: 'number-or-text', unit: 'm/s' });
    expect([velocity.read('2500'), velocity.read('picks.csv')]).toEqual([2500, 'picks.csv']);
    expect([velocity.faultOf('2,500'), velocity.faultOf('2500.csv')]).toEqual([
      expect.stringContaining('thousands'),
      undefined,
    ]);
  });

  it('are named by their labels in messages', () => {
    expect(withLabels('Give --units ft, not --other, for a--units.sgy.', describeParameters(importParameters))).toBe(
      'Give “Length unit” ft, not --other, for a--units.sgy.',
    );
  });
});

describe('files', () => {
  it('splits paths of either system', () => {
    expect([fileName('C:\\a.b\\line.sgy'), folderOf('/a/line.sgy')]).toEqual(['line.sgy', '/a/']);
    expect(['/a.b/line', '/a/line.1.sgy', '/a/.sgy'].map(withoutExtension)).toEqual([
      '/a.b/line',
      '/a/line.1',
      '/a/.sgy',
    ]);
  });

  it('tells geometry from traces, and puts traces in their natural order', () => {
    expect(sortFiles(['10.sgy', 'L.X01', '9.sgy', 'L.rps', 'L.S', 'raw.su'])).toEqual({
      paths: ['9.sgy', '10.sgy', 'raw.su'],
      options: { sps: ['L.X01', 'L.rps', 'L.S'] },
    });
  });
});

describe('the iteration tree', () => {
  const treeOf = (parents: (number | null)[]) => lanesOf(parents.map((parent, id) => ({ id, parent })));

  it('keeps a chain in one lane, and gives a branch the next', () => {
    expect(treeOf([null, 0, 1, 0, 3, 2]).map(({ lane }) => lane)).toEqual([0, 0, 0, 1, 1, 0]);
  });

  it('never draws a line through another iteration', async () => {
    const property = fc.property(fc.array(fc.nat(), { maxLength: 30 }), (draws) => {
      const places = treeOf([null, ...draws.map((draw, k) => draw % (k + 1))]);
      places.forEach(({ lane, parentRow }, row) =>
        expect(places.slice(parentRow + 1, row).map((between) => between.lane)).not.toContain(lane),
      );
    });
    await fc.assert(property, { seed: 4 });
  });
});

describe('maps', () => {
  const places = { x: [500_000, 500_400, 501_000], y: [6_000_000, 6_000_100, 6_000_000] };
  const size = { width: 600, height: 300 };
  const shape = { margin: { left: 62, top: 6, right: 16, bottom: 22 } };
  const frame = mapFrame(boundsOf([places]), size, shape);

  it('have one scale on both axes, with north up, and find the station under a pixel', () => {
    expect(frame.x(100) - frame.x(0)).toBeCloseTo(frame.y(0) - frame.y(100), 6);
    const [x, y] = [frame.x(500_400), frame.y(6_000_100)];
    expect(nearestPoint([places], frame, [x + 5, y], 10)).toEqual({ layer: 0, index: 1 });
    expect(nearestPoint([places], frame, [x + 15, y], 10)).toBeUndefined();
  });

  it('zoom about the pointer', () => {
    const zoomed = mapFrame(boundsOf([places]), size, shape, zoomedAt(frame, 100, 50, 3));
    expect(zoomed.pixelsPerUnit[0]).toBeCloseTo(3 * frame.pixelsPerUnit[0], 9);
    expect(zoomed.x.invert(100)).toBeCloseTo(frame.x.invert(100), 5);
    expect(zoomed.y.invert(50)).toBeCloseTo(frame.y.invert(50), 5);
  });
});
