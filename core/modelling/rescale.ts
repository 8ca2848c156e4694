import { bySide } from '../survey/survey.ts';
import type { Earth, Scatterer } from './earth.ts';
import { moveStations } from './layout.ts';
import { staticsOf, type SurveyDesign } from './model.ts';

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

/** The same survey with every length and every time multiplied by a factor. Its samples stay as they were. */
export function rescale(design: SurveyDesign, lengthFactor: number, timeFactor: number): SurveyDesign {
  const { layout, earth, time, frequency } = design;
  return {
    ...design,
    layout: moveStations(layout, ({ x, y, z }) => ({ x: x * lengthFactor, y: y * lengthFactor, z: z * lengthFactor })),
    earth: rescaleEarth(earth, lengthFactor, lengthFactor / timeFactor),
    time: { ...time, interval: time.interval * timeFactor, start: time.start * timeFactor },
    frequency: frequency / timeFactor,
    statics: bySide((side) => {
      const given = staticsOf(design, side);
      return typeof given === 'number' ? given * timeFactor : Array.from(given, (value) => value * timeFactor);
    }),
  };
}
