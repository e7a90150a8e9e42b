// The same work as plain JavaScript loops, which run in the page.
const [B, C_EL, C_EA, MU_L, MU_A] = [10.45, 0.01731, 0.0131, 0.2, 0.96];

/** With `draws`, visits are counted into a raster as well. @param {boolean} draws */
export function diagram(draws) {
  const visits = new Uint32Array(draws ? 2048 * 768 : 0);
  let sum = 0;
  for (let column = 0; column < 2048; column++) {
    const cPa = column / 2047;
    let larvae = 250,
      pupae = 5,
      adults = 100;
    for (let step = 0; step < 2000; step++) {
      const recruits = B * adults * Math.exp(-C_EL * larvae - C_EA * adults);
      adults = pupae * Math.exp(-cPa * adults) + (1 - MU_A) * adults;
      pupae = (1 - MU_L) * larvae;
      larvae = recruits;
      if (step < 1500) continue;
      const total = larvae + pupae + adults;
      sum += total;
      if (draws) visits[column * 768 + (Math.min(767, total * 2.4) | 0)]++;
    }
  }
  return sum;
}

/** Over c_pa and mu_a: 1,000 steps dropped, and 1,000 with a tangent. @param {number} size */
export function exponentMap(size) {
  let sum = 0;
  for (let cell = 0; cell < size * size; cell++) {
    const cPa = ((cell % size) + 0.5) / size,
      survival = (Math.floor(cell / size) + 0.5) / size;
    let larvae = 250,
      pupae = 5,
      adults = 100,
      u = 1,
      v = 0.5,
      w = 0.3;
    for (let step = 0; step < 2000; step++) {
      const eggs = B * Math.exp(-C_EL * larvae - C_EA * adults),
        emerge = Math.exp(-cPa * adults);
      if (step >= 1000) {
        const next = eggs * (w - adults * (C_EL * u + C_EA * w));
        w = emerge * (v - cPa * pupae * w) + survival * w;
        v = (1 - MU_L) * u;
        const length = Math.abs(next) + Math.abs(v) + Math.abs(w);
        u = next / length;
        v /= length;
        w /= length;
        sum += Math.log(length);
      }
      const recruits = eggs * adults;
      adults = pupae * emerge + survival * adults;
      pupae = (1 - MU_L) * larvae;
      larvae = recruits;
    }
  }
  return sum;
}
