import { bySide } from '../survey/survey.ts';
import { staticsOf, type SurveyDesign } from './design.ts';
import type { Earth, Scatterer } from './earth.ts';
import { moveStations } from './layout.ts';
import type { Medium, SyntheticNearSurface, Ripple } from './near-surface.ts';

function rescaleEarth(earth: Earth, length: number, speed: number): Earth {
  const rescaleEvent = <Event extends Scatterer>(event: Event): Event => ({
    ...event,
    x: event.x * length,
    y: event.y * length,
    z: event.z * length,
    velocity: event.velocity * speed,
  });
  return {
    ...earth,
    planes: earth.planes?.map(rescaleEvent),
    scatterers: earth.scatterers?.map(rescaleEvent),
    layers: earth.layers?.map(({ fold, ...layer }) => ({
      ...layer,
      velocity: layer.velocity * speed,
      depth: layer.depth * length,
      fold: fold && { height: fold.height * length, wavelength: fold.wavelength * length, crest: fold.crest * length },
    })),
  };
}

function rescaleNearSurface(nearSurface: SyntheticNearSurface, length: number, speed: number): SyntheticNearSurface {
  const stretched = (ripples: readonly Ripple[] = [], gain = 1): Ripple[] =>
    ripples.map(({ amplitude, kx, ky, phase }) => ({
      amplitude: amplitude * gain,
      kx: kx / length,
      ky: ky / length,
      phase,
    }));
  const rescaleMedium = ({ velocity, slownessRipples }: Medium): Medium => ({
    velocity: velocity * speed,
    slownessRipples: stretched(slownessRipples),
  });
  return {
    elevation: nearSurface.elevation * length,
    hills: stretched(nearSurface.hills, length),
    layers: nearSurface.layers.map((layer) => ({
      ...rescaleMedium(layer),
      thickness: layer.thickness * length,
      thicknessRipples: stretched(layer.thicknessRipples),
    })),
    bedrock: rescaleMedium(nearSurface.bedrock),
    datum: nearSurface.datum * length,
    replacementVelocity: nearSurface.replacementVelocity * speed,
  };
}

/** The same survey with every length and every time multiplied by a factor. Its samples stay as they were. */
export function rescale(design: SurveyDesign, lengthFactor: number, timeFactor: number): SurveyDesign {
  const { layout, earth, time, frequency, nearSurface, chargeDepth, airWave, mistimedShots } = design;
  const speed = lengthFactor / timeFactor;
  const moved = (faults: SurveyDesign['misplacedSources']): typeof faults =>
    typeof faults === 'object'
      ? faults.map(({ station, x, y = 0 }) => ({ station, x: x * lengthFactor, y: y * lengthFactor }))
      : faults;
  return {
    ...design,
    layout: moveStations(layout, ({ x, y, z }) => ({ x: x * lengthFactor, y: y * lengthFactor, z: z * lengthFactor })),
    earth: rescaleEarth(earth, lengthFactor, speed),
    nearSurface: nearSurface && rescaleNearSurface(nearSurface, lengthFactor, speed),
    chargeDepth: chargeDepth && chargeDepth * lengthFactor,
    airWave: airWave && { ...airWave, velocity: airWave.velocity * speed },
    misplacedSources: moved(design.misplacedSources),
    misplacedReceivers: moved(design.misplacedReceivers),
    mistimedShots:
      typeof mistimedShots === 'object'
        ? mistimedShots.map(({ station, late }) => ({ station, late: late * timeFactor }))
        : mistimedShots,
    time: { ...time, interval: time.interval * timeFactor, start: time.start * timeFactor },
    frequency: frequency / timeFactor,
    statics: bySide((side) => {
      const given = staticsOf(design, side);
      return typeof given === 'number' ? given * timeFactor : Array.from(given, (value) => value * timeFactor);
    }),
  };
}
