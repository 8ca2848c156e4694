import { describe, expect, test } from 'vitest';
import { extent, mean, rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { predictionErrorFilter } from '../../core/signal/wiener.ts';
import { noCorrections } from '../../core/survey/corrections.ts';
import { temporaryFolder } from '../support/job.ts';
import { carpet, shoot, steps, type Pair } from '../support/spreads.ts';
import { amplitudeAt, LINE, misfit, offsetOf, peakTime, recorded, ricker, TIME, TIMES } from './support.ts';

const folder = temporaryFolder();
const TENTH = TIME.interval / 10;
const REFLECTORS = [0.3, 0.55, 0.8];
const arrivalOf = (pair: Pair, t0: number) => Math.hypot(t0, offsetOf(pair) / 2500);
const reflections = (pair: Pair) =>
  TIMES.map((t) => REFLECTORS.reduce((total, t0) => total + ricker(t - arrivalOf(pair, t0)), 0));
const plus = (samples: number[], added: (time: number, k: number) => number) =>
  samples.map((value, k) => value + added(TIMES[k], k));
const clean = await recorded(folder, reflections);
const worstMisfit = (found: Float32Array[]) => extent(found.map((samples, k) => misfit(samples, clean.raw[k])))[1];

test.each([
  { step: 'spikes' },
  { step: 'hum' },
  { step: 'bursts' },
  { step: 'spreading', values: { power: 1 } },
  { step: 'amplitudes' },
  { step: 'velocity-filter', values: { velocity: 1000 } },
  { step: 'ground-roll', values: { highest: 70 } },
  { step: 'top-mute', values: { times: [[0, 100]] } },
  { step: 'inner-mute', values: { times: [[0, 900]] } },
  { step: 'deconvolution', values: { length: 60, phase: 'zero' } },
  { step: 'band-pass', values: { lowCut: 15, highCut: 50 } },
  { step: 'agc', values: { window: 300 } },
])('$step keeps the times of reflections to a tenth of a sample', async (step) => {
  const errors = (await clean.through([step])).flatMap((samples, k) =>
    REFLECTORS.map((t0) => arrivalOf(LINE[k], t0)).map((time) => Math.abs(peakTime(samples, time) - time)),
  );
  expect(extent(errors)[1]).toBeLessThan(TENTH);
});

test('spikes of one and two samples go, and nothing else changes', async () => {
  const spiked = await recorded(folder, (pair, trace) =>
    plus(
      reflections(pair),
      (_, k) => (k === 20 + (trace % 50) ? 80 : 0) + (k === 230 || k === 231 ? -40 : 0) + (k === 499 ? 9 : 0),
    ),
  );
  expect(worstMisfit(await spiked.through([{ step: 'spikes' }]))).toBeLessThan(1e-3);
  expect(worstMisfit(await clean.through([{ step: 'spikes' }]))).toBeLessThan(1e-6);
});

test('hum and its harmonics go, even beside an event a thousand times as strong', async () => {
  const blast = (t: number) => 1000 * ricker(t - 0.1);
  const tones = (t: number, trace: number) =>
    2 * Math.sin(120 * Math.PI * t + trace) + Math.cos(360 * Math.PI * t - trace);
  const humming = await recorded(folder, (pair, trace) => plus(reflections(pair), (t) => blast(t) + tones(t, trace)));
  const found = await humming.through([{ step: 'hum', values: { frequency: 60 } }]);
  expect(worstMisfit(found.map((samples) => samples.map((value, k) => value - blast(TIMES[k]))))).toBeLessThan(0.15);
  expect(worstMisfit(humming.raw.map((samples) => samples.map((value, k) => value - blast(TIMES[k]))))).toBeGreaterThan(
    5,
  );
});

test('a burst on one trace is brought down to its neighbours, which are left alone', async () => {
  const random = createRandom(1);
  const isBurst = (trace: number, t: number) => trace === 100 && t > 0.62 && t < 0.68;
  const noisy = await recorded(folder, (pair, trace) =>
    plus(reflections(pair), (t) => random.normal() * (isBurst(trace, t) ? 30 : 0.3)),
  );
  const found = await noisy.through([{ step: 'bursts' }]);
  expect(rms(found[100].subarray(300, 350))).toBeLessThan(1.5 * rms(noisy.raw[99].subarray(250, 350)));
  expect(found[100].subarray(0, 200)).toEqual(noisy.raw[100].subarray(0, 200));
  expect(found.toSpliced(100, 1)).toEqual(noisy.raw.toSpliced(100, 1));
});

test('spreading multiplies by a power of time', async () => {
  const [found] = await clean.through([{ step: 'spreading', values: { power: 1.5 } }]);
  expect(
    misfit(
      found,
      TIMES.map((t, k) => t ** 1.5 * clean.raw[0][k]),
    ),
  ).toBeLessThan(1e-6);
});

test('the gains of stations are found and taken out, and the decay with offset stays', async () => {
  const random = createRandom(2);
  const gains = new Map(
    [...new Set(LINE.flatMap(({ source, receiver }) => [source, receiver]))].map((at) => [
      at,
      Math.exp(random.normal()),
    ]),
  );
  const decay = (pair: Pair) => Math.exp(-offsetOf(pair) / 400);
  const uneven = await recorded(folder, (pair) =>
    reflections(pair).map((value) => value * decay(pair) * gains.get(pair.source)! * gains.get(pair.receiver)!),
  );
  const spread = (traces: Float32Array[]) => {
    const logs = traces.map((samples, k) => Math.log(rms(samples) / rms(clean.raw[k]) / decay(LINE[k])));
    return rms(logs.map((value) => value - mean(logs)));
  };
  expect(spread(uneven.raw)).toBeGreaterThan(1);
  expect(spread(await uneven.through([{ step: 'amplitudes' }]))).toBeLessThan(0.1);
});

test('a band-pass is at half amplitude at its cuts, whole between them and shut outside', async () => {
  const impulse = await recorded(folder, () => TIMES.map((_, k) => Number(k === 250)));
  const [response] = await impulse.through([{ step: 'band-pass', values: { lowCut: 16, highCut: 80 } }]);
  const gains = [2, 16, 45, 80, 120].map((hertz) => amplitudeAt(response, hertz));
  expect(gains).toEqual([0, 0.5, 1, 0.5, 0].map((gain) => expect.closeTo(gain, 1.7)));
});

describe('mutes and gain', async () => {
  const level = await recorded(folder, () => TIMES.map(() => 1));
  const liveOf = (samples: Float32Array) =>
    [samples.findIndex(Boolean), samples.findLastIndex(Boolean)].map((k) => TIMES[k]);
  const top = {
    step: 'top-mute',
    values: {
      times: [
        [0, 51],
        [100, 101],
      ],
      taper: 10,
    },
  };
  const inner = {
    step: 'inner-mute',
    values: {
      times: [
        [50, 401],
        [150, 501],
      ],
      taper: 10,
    },
  };

  test('mutes lie on their curves, level before the first point and straight on beyond the last', async () => {
    for (const [k, samples] of (await level.through([top, inner])).entries()) {
      const [offset, [first, last]] = [offsetOf(LINE[k]), liveOf(samples)];
      expect(Math.abs(first - (0.052 + offset / 2000))).toBeLessThan(0.00101);
      expect(Math.abs(last - (0.4 + Math.max(0, offset - 50) / 1000))).toBeLessThan(0.00101);
      expect(samples[150]).toBe(1);
    }
  });

  test('a top mute follows first breaks that are late, unless told not to', async () => {
    const times = Float32Array.from(LINE, (pair, k) => offsetOf(pair) / 2000 + ([0.04, NaN][k] ?? 0));
    const arrivals = {
      times,
      usual: [
        [0, 0],
        [1000, 500],
      ] as const,
    };
    const fixed = { ...top, values: { ...top.values, followFirstBreaks: false } };
    const [moved, still] = [await level.through([top], { arrivals }), await level.through([fixed], { arrivals })];
    expect([0, 1, 2].map((k) => liveOf(moved[k])[0] - liveOf(still[k])[0])).toEqual(
      [0.04, 0, 0].map((s) => expect.closeTo(s, 6)),
    );
  });

  test('what a filter spreads into a mute is muted again', async () => {
    const [[muted], [filtered]] = [
      await level.through([top]),
      await level.through([top, { step: 'band-pass', values: { highCut: 40 } }]),
    ];
    expect(liveOf(filtered)[0]).toBe(liveOf(muted)[0]);
  });

  test('AGC divides by the rms of its window, and does not rise beside a mute', async () => {
    const growing = await recorded(folder, () => TIMES.map((t) => Math.sin(200 * t) * (1 + 3 * t)));
    const [found] = await growing.through([{ step: 'agc', values: { window: 200 } }]);
    const plain = growing.raw[0].map((value, k) => value / rms(growing.raw[0].subarray(Math.max(0, k - 50), k + 51)));
    expect(misfit(found, plain)).toBeLessThan(2e-3);
    const peakWith = async (skipMuted: boolean) =>
      extent((await level.through([top, { step: 'agc', values: { window: 300, skipMuted } }]))[0])[1];
    expect(await peakWith(true)).toBeLessThan(1.05);
    expect(await peakWith(false)).toBeGreaterThan(1.3);
  });

  test('offset limits take traces out of the source, and zero them where they are read all the same', async () => {
    const limits = { step: 'offsets', values: { least: 50, largest: 200 } };
    const within = LINE.map((pair) => offsetOf(pair) >= 50 && offsetOf(pair) <= 200);
    expect([...(await level.sourceWith([limits])).traces]).toEqual([...within.keys()].filter((k) => within[k]));
    expect((await level.through([limits])).map((samples) => samples[9] === 1)).toEqual(within);
  });
});

describe('waves from the shot', async () => {
  const slow = (pair: Pair) => (t: number) => 3 * ricker(t - 0.15 - offsetOf(pair) / 500, 14);
  const filter = { step: 'velocity-filter', values: { velocity: 1400 } };
  /** Of the noise that is left, away from the shot and the ends of the spread. */
  const left = (pairs: Pair[], found: Float32Array[], signal: (pair: Pair) => number[]) => {
    const inside = [...pairs.keys()].filter(
      (k) => offsetOf(pairs[k]) > 80 && Math.abs(pairs[k].receiver[0] + pairs[k].receiver[1] - 235) < 150,
    );
    return rms(
      inside.map(
        (k) => rms(signal(pairs[k]).map((value, at) => found[k][at] - value)) / rms(TIMES.map(slow(pairs[k]))),
      ),
    );
  };
  const rolling = await recorded(folder, (pair) => plus(reflections(pair), slow(pair)));

  test('a velocity filter takes out a slow wave, and passes a flat one exactly', async () => {
    expect(left(LINE, await rolling.through([filter]), reflections)).toBeLessThan(0.3);
    const flat = await recorded(folder, () => TIMES.map((t) => ricker(t - 0.4)));
    for (const samples of await flat.through([filter])) expect(misfit(samples, flat.raw[0])).toBeLessThan(1e-5);
  });

  test('in 3D it works along the lines of receivers, whichever way they run', async () => {
    const sources = carpet([-4, 4, 104], [105, 205, 305]);
    const pairs = shoot(sources, carpet([0, 100, 200], steps(48, 10)));
    const area = await recorded(folder, (pair) => plus(reflections(pair), slow(pair)), pairs);
    const found = await area.through([filter]);
    const inLine = [...pairs.keys()].filter((k) => pairs[k].receiver[0] === 0 && pairs[k].source[0] < 10);
    expect(
      left(
        inLine.map((k) => pairs[k]),
        inLine.map((k) => found[k]),
        reflections,
      ),
    ).toBeLessThan(0.3);
  });

  test('a flipped receiver is mixed with its neighbours the right way up', async () => {
    const flat = await recorded(folder, ({ receiver }) =>
      TIMES.map((t) => (receiver[0] === 200 ? -1 : 1) * ricker(t - 0.4)),
    );
    const corrections = noCorrections(flat.survey);
    corrections.polarity.receiver[flat.survey.stations.receiver.x.indexOf(200)] = -1;
    for (const samples of await flat.through([filter], { corrections }))
      expect(misfit(samples, flat.raw[0])).toBeLessThan(1e-3);
  });

  test('a trace is the same whichever others are read with it', async () => {
    const flow = [
      { step: 'bursts' },
      { step: 'top-mute', values: { times: [[0, 60]] } },
      filter,
      { step: 'deconvolution', values: { length: 40 } },
      { step: 'agc', values: { window: 200 } },
    ];
    const [all, traces] = [await rolling.through(flow), Int32Array.of(333, 7, 100, 101)];
    expect(await rolling.through(flow, { traces })).toEqual(Array.from(traces, (trace) => all[trace]));
  });

  test('ground roll is turned down by its low frequencies, though it is aliased', async () => {
    const random = createRandom(3);
    const busy = () => {
      const events = steps(60, 1).map(() => [random.uniform(), random.normal()]);
      return TIMES.map((t) => events.reduce((total, [at, size]) => total + 0.3 * size * ricker(t - at), 0));
    };
    const signal = new Map(LINE.map((pair) => [pair, busy()]));
    const roll = (pair: Pair) => (t: number) => 30 * ricker(t - 0.15 - offsetOf(pair) / 450, 7);
    const noisy = await recorded(folder, (pair) => plus(signal.get(pair)!, roll(pair)));
    const found = await noisy.through([{ step: 'ground-roll', values: { highest: 70 } }]);
    const error = (traces: Float32Array[]) => mean(traces.map((samples, k) => misfit(samples, signal.get(LINE[k])!)));
    expect(error(found)).toBeLessThan(0.15 * error(noisy.raw));
  });
});

describe('deconvolution', async () => {
  const random = createRandom(4);
  const reflectivity = LINE.map(() => TIMES.map((t) => (t > 0.05 && random.uniform() < 0.3 ? random.normal() : 0)));
  /** Through 1 / (1 - a z^lag), which has minimum phase. */
  const ringing = (samples: number[], a: number, lag: number) => {
    const rung = [...samples];
    for (let k = lag; k < rung.length; k++) rung[k] += a * rung[k - lag];
    return rung;
  };
  const worst = (found: Float32Array[], wanted: number[][]) =>
    extent(found.map((samples, k) => misfit(samples, wanted[k])))[1];

  test.each([1, 4])("Levinson's recursion solves the normal equations, with a gap of %i", (gap) => {
    const samples = ringing(reflectivity[0], 0.7, 2);
    const r = steps(20, 1).map((lag) =>
      samples.reduce((total, value, k) => total + value * (samples[k + lag] ?? 0), 0),
    );
    const filter = predictionErrorFilter(r, 12, gap);
    expect([...filter.subarray(0, gap)]).toEqual([1, 0, 0, 0].slice(0, gap));
    // The error is uncorrelated with every sample that it was predicted from.
    for (const lag of steps(12, 1, gap))
      expect(filter.reduce((total, tap, k) => total + tap * r[Math.abs(lag - k)], 0) / r[0]).toBeCloseTo(0, 10);
  });

  test('spiking gives the reflectivity back, each spike at its own time', async () => {
    const blurred = await recorded(folder, (_, k) => ringing(ringing(reflectivity[k], 0.6, 1), -0.4, 3));
    const values = { length: 60, whiteNoise: 0.01, surfaceConsistent: false };
    expect(worst(blurred.raw, reflectivity)).toBeGreaterThan(0.6);
    expect(worst(await blurred.through([{ step: 'deconvolution', values }]), reflectivity)).toBeLessThan(0.1);
  });

  test('a gap keeps the wavelet, and takes out the ringing after it', async () => {
    const primaries = reflectivity.map((samples) => samples.map((value, k) => value + 0.6 * (samples[k - 1] ?? 0)));
    const rung = await recorded(folder, (_, k) => ringing(primaries[k], -0.5, 12));
    const values = { length: 120, gap: 10, whiteNoise: 0.01, surfaceConsistent: false };
    expect(worst(await rung.through([{ step: 'deconvolution', values }]), primaries)).toBeLessThan(0.2);
  });

  test('each station loses its own filter, which one filter for all cannot do', async () => {
    const sign = (metres: number, step: number) => (Math.floor(metres / step) % 2 ? 1 : -1);
    const coloured = await recorded(folder, ({ source, receiver }, k) =>
      ringing(ringing(reflectivity[k], 0.5 * sign(source[0], 20), 2), 0.5 * sign(receiver[0], 10), 1),
    );
    const errorWith = async (surfaceConsistent: boolean) =>
      mean(
        (
          await coloured.through([
            { step: 'deconvolution', values: { length: 24, whiteNoise: 0.01, surfaceConsistent } },
          ])
        ).map((samples, k) => misfit(samples, reflectivity[k])),
      );
    expect(await errorWith(false)).toBeGreaterThan(0.6);
    expect(await errorWith(true)).toBeLessThan(0.25);
  });

  test('in zero phase it whitens a wavelet and leaves it even, as vibroseis needs', async () => {
    const even = (samples: number[]) =>
      samples.map((value, k) => value + 0.4 * ((samples[k - 1] ?? 0) + (samples[k + 1] ?? 0)));
    const swept = await recorded(folder, (_, k) =>
      even(k === 0 ? TIMES.map((_, at) => Number(at === 250)) : reflectivity[k]),
    );
    const [found] = await swept.through([
      { step: 'deconvolution', values: { length: 40, whiteNoise: 0.01, phase: 'zero', surfaceConsistent: false } },
    ]);
    expect(misfit(found.slice(230, 271).reverse(), found.subarray(230, 271))).toBeLessThan(1e-4);
    const tilt = (samples: Float32Array) => amplitudeAt(samples, 200) / amplitudeAt(samples, 20);
    expect(tilt(swept.raw[0])).toBeLessThan(0.25);
    expect(tilt(found)).toBeCloseTo(1, 0.7);
  });
});
