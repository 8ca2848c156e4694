/** Hands each fragment its place in the unit cube. */
export const PLACE_VERTEX = /* glsl */ `
  uniform vec3 shift;
  out vec3 place;
  void main() {
    place = position + shift;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(place, 1.0);
  }`;

const SAMPLING = /* glsl */ `
  uniform mediump sampler3D amplitudes;
  uniform sampler2D recorded;
  uniform sampler2D palette;
  in vec3 place;
  float shadeAt(vec3 point) { return textureLod(amplitudes, point.zyx, 0.0).r; }
  bool hasTrace(vec3 point) { return textureLod(recorded, point.yx, 0.0).r > 0.5; }
  vec3 colourOf(float shade) { return textureLod(palette, vec2(shade, 0.5), 0.0).rgb; }`;

/** The amplitudes where there are traces, a frame, and the line where a scatterpoint's Cheops pyramid cuts the slice. */
export const SLICE_FRAGMENT = /* glsl */ `
  ${SAMPLING}
  uniform vec3 frame;
  uniform vec3 inPlane;
  // Midpoint, offset and time at the cube's corner, and across the cube.
  uniform vec3 corner;
  uniform vec3 sides;
  // Position, time and velocity; the velocity is 0 when there is none.
  uniform vec3 scatterpoint;
  uniform vec3 highlight;

  float cheopsMiss() {
    vec3 at = corner + sides * place;
    vec2 legs = (at.x - scatterpoint.x + vec2(-0.5, 0.5) * at.y) / scatterpoint.z;
    vec2 times = sqrt(0.25 * scatterpoint.y * scatterpoint.y + legs * legs);
    return times.x + times.y - at.z;
  }

  void main() {
    // A pixel may span many samples, and one of them alone would flicker.
    vec3 third = vec3(0.0, 0.0, fwidth(place.z) / 3.0);
    vec3 colour = colourOf((shadeAt(place - third) + shadeAt(place) + shadeAt(place + third)) / 3.0);
    if (scatterpoint.z > 0.0) {
      float miss = cheopsMiss();
      colour = mix(highlight, colour, smoothstep(0.6, 1.6, abs(miss) / fwidth(miss)));
    }
    vec3 pixelsToEdge = mix(vec3(9.0), min(place, 1.0 - place) / max(fwidth(place), 1e-6), inPlane);
    bool onFrame = min(pixelsToEdge.x, min(pixelsToEdge.y, pixelsToEdge.z)) < 1.3;
    if (!onFrame && !hasTrace(place)) discard;
    gl_FragColor = vec4(onFrame ? frame : colour, 1.0);
  }`;

/** Marches each ray from the front of the cube to its back or to the first slice. Strong amplitudes are opaque. */
export const CLOUD_FRAGMENT = /* glsl */ `
  ${SAMPLING}
  uniform vec3 eye;
  // A slice that is hidden lies at -1.
  uniform vec3 slices;
  uniform float steps;
  uniform float density;

  void main() {
    vec3 direction = normalize(place - eye);
    vec3 toFaces = min(-eye / direction, (1.0 - eye) / direction);
    float near = max(0.0, max(toFaces.x, max(toFaces.y, toFaces.z)));
    float far = length(place - eye);
    vec3 toSlices = (slices - eye) / direction;
    for (int axis = 0; axis < 3; axis++) {
      bool ahead = slices[axis] >= 0.0 && toSlices[axis] > near;
      if (ahead && hasTrace(eye + toSlices[axis] * direction)) far = min(far, toSlices[axis]);
    }
    float stride = 1.0 / steps;
    // A different start for each pixel turns the banding of even steps into fine grain.
    float jitter = fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.0671106, 0.00583715))));
    vec4 total = vec4(0.0);
    for (float along = near + jitter * stride; along < far && total.a < 0.97; along += stride) {
      float shade = shadeAt(eye + along * direction);
      float strength = smoothstep(0.25, 0.9, abs(2.0 * shade - 1.0));
      total += (1.0 - total.a) * (1.0 - exp(-density * strength * stride)) * vec4(colourOf(shade), 1.0);
    }
    gl_FragColor = total;
  }`;
