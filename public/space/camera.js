// A view of a unit cube about the origin, with its third axis upright. The view is named by its
// eye, as in links: a point whose direction says where from, and whose distance says how near.

/** The eye when a link gives none. */
export const HOME = [1.75, 1.15, 0.7];
/** Perspective is always as from this far, so that an eye inside the cube only magnifies it. */
const STANDOFF = 3;
/** The least and the most distance of an eye. */
const REACH = [0.2, 6];
/** Radians above or below the level. From straight above there would be no upright. */
const STEEPEST = 1.55;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @param {number[]} eye */
function bearing(eye) {
  const [x, y, z] = Math.hypot(...eye) ? eye : HOME;
  return {
    around: Math.atan2(y, x),
    above: clamp(Math.atan2(z, Math.hypot(x, y)), -STEEPEST, STEEPEST),
    distance: clamp(Math.hypot(x, y, z), REACH[0], REACH[1]),
  };
}

/** The unit vector at these angles. @param {number} around @param {number} above */
function towards(around, above) {
  return [Math.cos(above) * Math.cos(around), Math.cos(above) * Math.sin(around), Math.sin(above)];
}

/**
 * @param {number[]} eye
 * @param {number[]} move Radians round, radians up, and doublings of distance.
 */
export function moved(eye, [round, up, back]) {
  const { around, above, distance } = bearing(eye);
  const length = clamp(distance * 2 ** back, REACH[0], REACH[1]);
  const direction = towards(around + round, clamp(above + up, -STEEPEST, STEEPEST));
  return direction.map((part) => Number((length * part).toFixed(3)));
}

export class Camera {
  lift = 0;

  /** @param {number[]} eye @param {number} scale Pixels in a side of the cube, seen from HOME. */
  constructor(eye, scale) {
    const { around, above, distance } = bearing(eye);
    this.outward = towards(around, above);
    this.right = towards(around + Math.PI / 2, 0);
    this.up = towards(around, above + Math.PI / 2);
    this.scale = (scale * Math.hypot(...HOME)) / distance;
    // Perspective enlarges the near side. Centring the cylinder that the cube sweeps as it turns
    // keeps it from bobbing.
    const [x, y] = towards(around, 0).map((part) => part * Math.SQRT1_2);
    const rim = [-1, 1].flatMap((side) => [-0.5, 0.5].map((z) => [side * x, side * y, z]));
    const heights = rim.map((point) => this.project(point)[1]);
    this.lift = -(Math.min(...heights) + Math.max(...heights)) / 2;
  }

  /** Pixels to the right of the panel's centre, and above it. @param {number[]} point */
  project(point) {
    const size = (this.scale * STANDOFF) / (STANDOFF - dot(point, this.outward));
    return [size * dot(point, this.right), size * dot(point, this.up) + this.lift];
  }
}
