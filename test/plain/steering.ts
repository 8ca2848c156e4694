// The equations of core/mapping/steering.ts, sample by sample, for one CSP.
import { CELL, GAIN_POWER, LEAST_GAIN, type Curve } from '../../core/mapping/steering.ts';

export interface MappedTrace {
  readonly samples: Float32Array;
  readonly bin: number;
  readonly weight: number;
  /** In apertures from the CSP. */
  readonly x: number;
  readonly y: number;
  readonly station: number;
  readonly isSeen: boolean;
}

/** `length` is that of the gather, in whole cells. */
export function plainSteeredTrip(traces: readonly MappedTrace[], curves: readonly Curve[], length: number) {
  const shiftOf = ({ x, y }: MappedTrace, [along, across, bend]: Curve) =>
    Math.round(along * x + across * y - bend * (x * x + y * y));
  const gather = (members: readonly MappedTrace[], curve: Curve, time: number) =>
    members.reduce(
      (total, one) => total + (one.isSeen ? one.weight * (one.samples[time + shiftOf(one, curve)] ?? 0) : 0),
      0,
    );
  const inBin = (bin: number) => traces.filter((one) => one.bin === bin);
  const bins = [...new Set(traces.map(({ bin }) => bin))].map(inBin);
  const energies = curves.map((curve) => {
    const cells = new Float64Array(length / CELL);
    for (const members of bins)
      for (let time = 0; time < length; time++) cells[Math.floor(time / CELL)] += gather(members, curve, time) ** 2;
    return cells.map((energy, k) => 2 * energy + (cells[k - 1] ?? 0) + (cells[k + 1] ?? 0));
  });
  return traces.map((trace) => {
    const reference = new Float64Array(trace.samples.length);
    const others = inBin(trace.bin).filter(({ station }) => station !== trace.station);
    curves.forEach((curve, c) => {
      for (let time = 0; time < length; time++) {
        const cell = Math.floor(time / CELL);
        const gain = (energies[c][cell] / Math.max(...energies.map((cells) => cells[cell]))) ** GAIN_POWER;
        const at = time + shiftOf(trace, curve);
        if (gain >= LEAST_GAIN && at in reference) reference[at] += trace.weight * gain * gather(others, curve, time);
      }
    });
    return reference;
  });
}
