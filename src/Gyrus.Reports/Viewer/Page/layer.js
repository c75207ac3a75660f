// A file that is shown: its decoded content, its style, and the object that NiiVue draws for it.
const { NVImage, NVMesh } = niivue;
const ArrayTypes = {
  values: Float32Array, positions: Uint16Array, colours: Uint8Array, points: Float32Array, triangles: Uint32Array, starts: Uint32Array,
};
const Nifti = { float32: 16, rgb24: 128, uint16: 512, labelIntent: 1002 };

// Keeps the brightest tissue below white, so that outlines show on it.
const GreyHeadroom = 1.25;

export const channels = colour => [colour >> 16, colour >> 8 & 255, colour & 255];

/** Multiplies points, given as x, y, z one after another, by a matrix given by its columns. */
export function turned(matrix, points) {
  return points.map((_, i) => {
    const axis = i % 3, first = i - axis;
    return matrix[axis] * points[first] + matrix[3 + axis] * points[first + 1] + matrix[6 + axis] * points[first + 2];
  });
}

export async function request(address) {
  const reply = await fetch(address).catch(() => { throw new Error("The viewer has stopped; run 'gyrus view' again."); });
  if (!reply.ok) {
    throw new Error(await reply.text());
  }
  return reply;
}

/** Reads what LayerPacket.cs writes. */
async function fetchPacket(file, frame) {
  const bytes = await (await request(`layer?${new URLSearchParams({ file, frame })}`)).arrayBuffer();
  let at = 4 + new DataView(bytes).getInt32(0, true);
  const packet = JSON.parse(new TextDecoder().decode(bytes.slice(4, at)));
  for (const array of packet.arrays) {
    packet[array.name] = new ArrayTypes[array.name](bytes.slice(at, at += array.bytes));
  }
  return packet;
}

function colourTable(labels) {
  const channel = index => labels.map(label => channels(label.colour)[index]);
  return { R: channel(0), G: channel(1), B: channel(2), labels: labels.map(label => label.name) };
}

export class Layer {
  frame = 0;
  #turn;
  #style;

  /** The style has the fields of SceneLayer in Scene.cs. */
  constructor(style, kind) {
    Object.assign(this, style, { kind });
  }

  get isVolume() {
    return this.kind === 'Volume';
  }

  get scale() {
    return `${this.colourMap} ${this.window}`;
  }

  /** The middle of a mesh or of an image's labels, on the display; undefined for other images. */
  get centre() {
    const points = this.isVolume ? this.data.labels?.slice(1).map(label => turned(this.#turn, label.at))
      : [this.drawn.extentsMin, this.drawn.extentsMax];
    return points?.length > 0 ? [0, 1, 2].map(axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length) : undefined;
  }

  /** Reads the file, or the chosen frame or map of it. */
  async load(isBackground) {
    if (this.isVolume) {
      this.data = await fetchPacket(this.file, this.frame);
    } else {
      this.shape ??= await fetchPacket(this.file, 0);
      if (!this.shape.points) {
        throw new Error(`${this.file} holds values but no mesh.`);
      }
      this.data = this.map || this.frame ? await this.#fetchMap() : this.shape;
    }
    this.colourMap ??= this.isVolume && isBackground ? 'gray' : 'viridis';
    this.window ??= this.data.window?.map(limit => limit * (this.colourMap === 'gray' ? GreyHeadroom : 1));
    this.opacity ??= this.isVolume && !isBackground ? 0.5 : 1;
    this.colour ??= 0xdddddd;
    this.#turn = this.#style = undefined;
  }

  /** Brings NiiVue's object up to date, turned from the world to the display. */
  async draw(gl, turn) {
    if (String(turn) !== String(this.#turn)) {
      this.discard(gl);
      this.drawn = this.isVolume ? await this.#makeVolume(turn) : this.#makeMesh(gl, turn);
      [this.#turn, this.#style] = [turn, undefined];
    }
    this.drawn.opacity = this.opacity;
    if (this.#style !== this.scale) {
      this.#style = this.scale;
      this.#paint(gl);
    }
  }

  discard(gl) {
    this.drawn?.unloadMesh?.(gl);
  }

  /** A volume's value or label at a point on the display, in words; empty outside it. */
  describe(mm) {
    const voxel = this.drawn.mm2vox(mm);
    if (this.data.colours || voxel.some((index, axis) => index < 0 || index >= this.drawn.dimsRAS[axis + 1])) {
      return '';
    }
    const value = this.drawn.getValue(...voxel), label = this.data.labels?.[value];
    return !label ? String(Number(value.toPrecision(5))) : label.id ? `${label.name} (${label.id})` : '';
  }

  #paint(gl) {
    const { drawn, data } = this;
    const range = data.values ? { cal_min: this.window[0], cal_max: this.window[1] } : {};
    if (this.isVolume) {
      // Setting a colour map makes NiiVue choose a window of its own.
      drawn.colormap = this.colourMap;
      Object.assign(drawn, range, { colorbarVisible: false });
    } else if (this.kind === 'Surface' && (data.values || data.labels)) {
      const common = { opacity: 1, nFrame4D: 1, frame4D: 0, colormap: this.colourMap, colormapType: 0, isTransparentBelowCalMin: false };
      const labels = data.labels && { colormapLabel: colourTable(data.labels), colorbarVisible: false };
      drawn.layers = [{ ...common, ...range, ...labels, values: data.values ?? data.positions }];
      drawn.updateMesh(gl);
    }
  }

  async #fetchMap() {
    const data = await fetchPacket(this.map || this.file, this.frame);
    const count = (data.values ?? data.positions)?.length ?? 0, vertices = this.shape.points.length / 3;
    if (count !== vertices) {
      const fault = new Error(`${this.map} has ${count} values, but ${this.file} has ${vertices} vertices.`);
      this.map = null;
      throw fault;
    }
    return data;
  }

  async #makeVolume(turn) {
    const { size, spacing, values, positions, colours, labels } = this.data;
    const columns = turned(turn, this.data.columns);
    const affine = [...[0, 1, 2].flatMap(row => columns.filter((_, i) => i % 3 === row)), 0, 0, 0, 1];
    const type = values ? Nifti.float32 : colours ? Nifti.rgb24 : Nifti.uint16;
    const file = NVImage.createNiftiArray(size, spacing, affine, colours ? Nifti.uint16 : type, values ?? positions ?? colours);

    // NiiVue's header writer knows no colour type, so the type and its width in bits are set here.
    if (colours) {
      new Int16Array(file.buffer, 70, 2).set([type, 24]);
    }
    const image = await NVImage.new(file.buffer, 'layer.nii');
    if (labels) {
      image.hdr.intent_code = Nifti.labelIntent;
      image.setColormapLabel(colourTable([...labels, labels[0]]));
    }
    return image;
  }

  #makeMesh(gl, turn) {
    const { points, triangles, starts } = this.shape;

    // An alpha of 0 tells NiiVue that the indices are the starts of streamlines.
    const colour = new Uint8Array([...channels(this.colour), starts ? 0 : 255]);
    return new NVMesh(turned(turn, points), triangles ?? starts, 'layer', colour, 1, true, gl);
  }
}
