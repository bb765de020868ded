// Stamps many small marks into pixels. A canvas needs several frames to fill 20,000 paths, and this
// needs a part of one, so a map can be drawn afresh in each frame of a zoom.

const scratchCanvas = (options) => document.createElement("canvas").getContext("2d", options);

export class Raster {
  context = scratchCanvas();
  stencil = scratchCanvas({ willReadFrequently: true });
  sprites = new Map();

  /** `scale` is the number of pixels to one unit of the map. */
  resize(width, height, scale) {
    const { canvas } = this.context;
    if (this.image && width === canvas.width && height === canvas.height && scale === this.scale) return;
    Object.assign(canvas, { width, height });
    this.scale = scale;
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.sprites.clear();
  }

  clear() {
    this.pixels.fill(0);
  }

  /** Draws `shape`, one of those in marks.js, at the places xs[row], ys[row] of the given rows. */
  stamp(rows, xs, ys, shape, radius, ...colours) {
    if (!rows.length) return;
    const { pixels, scale } = this;
    const { width, height } = this.image;
    const { reach, across, down, offsets, inks } = this.#sprite(shape, radius, colours);
    for (const row of rows) {
      const x = Math.round(xs[row] * scale);
      const y = Math.round(ys[row] * scale);
      const centre = y * width + x;
      const isCut = x < reach || y < reach || x >= width - reach || y >= height - reach;
      for (let i = 0; i < inks.length; i++) {
        if (isCut && ((x + across[i]) >>> 0 >= width || (y + down[i]) >>> 0 >= height)) continue;
        const at = centre + offsets[i];
        pixels[at] = laidOver(inks[i], pixels[at]);
      }
    }
  }

  /** Makes what was stamped visible on `context.canvas`. */
  flush() {
    this.context.putImageData(this.image, 0, 0);
  }

  /** The pixels that a shape covers, around its centre. */
  #sprite(shape, exactRadius, colours) {
    const radius = Math.round(exactRadius * 4) / 4;
    const key = [shape.name, radius, colours].join();
    if (this.sprites.has(key)) return this.sprites.get(key);

    const { stencil, scale } = this;
    const reach = Math.ceil((1.5 * radius + 2) * scale);
    const side = (stencil.canvas.width = stencil.canvas.height = 2 * reach);
    stencil.setTransform(scale, 0, 0, scale, reach, reach);
    shape(stencil, 0, 0, radius, ...colours);
    const all = new Int32Array(stencil.getImageData(0, 0, side, side).data.buffer);
    const covered = Int32Array.from(all.keys()).filter((at) => all[at] >>> 24 > 15);
    const across = covered.map((at) => (at % side) - reach);
    const down = covered.map((at) => Math.floor(at / side) - reach);
    const offsets = across.map((x, i) => down[i] * this.image.width + x);
    const sprite = { reach, across, down, offsets, inks: covered.map((at) => all[at]) };
    this.sprites.set(key, sprite);
    return sprite;
  }
}

/** One pixel over another. Each holds red, green, blue and opacity, from its lowest byte up. */
function laidOver(top, bottom) {
  const opacity = top >>> 24;
  if (opacity === 255 || bottom === 0) return top;
  const total = opacity + ((((bottom >>> 24) + 1) * (255 - opacity)) >> 8);
  const share = ((opacity << 8) / total) | 0;
  const redAndBlue = Math.imul(top & 0xff00ff, share) + Math.imul(bottom & 0xff00ff, 256 - share);
  const green = (top & 0xff00) * share + (bottom & 0xff00) * (256 - share);
  return (total << 24) | ((redAndBlue >> 8) & 0xff00ff) | ((green >> 8) & 0xff00);
}
