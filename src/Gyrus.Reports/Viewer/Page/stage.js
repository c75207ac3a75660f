// The canvas, and the layers on it. The display is the world, turned so that the background's axes lie along its own.
import { turned } from './layer.js';

const { Niivue, DRAG_MODE, MULTIPLANAR_TYPE, SHOW_RENDER, SLICE_TYPE } = niivue;
const SliceTypes = { axial: SLICE_TYPE.AXIAL, coronal: SLICE_TYPE.CORONAL, sagittal: SLICE_TYPE.SAGITTAL, '3d': SLICE_TYPE.RENDER };
const CrosshairPercent = 0.25, OutlineOpacity = 0.9, SectionVoxels = 1, TractVoxels = 1.5;
const Identity = [1, 0, 0, 0, 1, 0, 0, 0, 1], NoTurn = { toDisplay: Identity, toWorld: Identity };

export class Stage {
  layers = [];
  layout = 'slices';
  options = { smooth: false, outlines: false, crosshair: true };
  #turn = NoTurn;
  #recentres = false;

  async attach(canvas, onMove) {
    if (!document.createElement('canvas').getContext('webgl2')) {
      throw new Error('This browser has no WebGL 2, which the viewer needs. The reports still open.');
    }
    const view = this.view = new Niivue({
      crosshairColor: [0.3, 0.9, 0.5, 1], crosshairWidthUnit: 'percent', crosshairGap: 6, fontColor: [0.85, 0.87, 0.9, 1], fontSizeScaling: 0,
      dragMode: DRAG_MODE.pan, dragAndDropEnabled: false, isSliceMM: true, isColorbar: true, colorbarHeight: 0.02, showLegend: false,
      yoke3Dto2DZoom: true, multiplanarPadPixels: 6, loadingText: '', logLevel: 'error', viewModeHotKey: '',
    });
    await view.attachToCanvas(canvas);
    view.onLocationChange = place => onMove(turned(this.#turn.toWorld, [...place.mm].slice(0, 3)), place.mm);

    // A rendered volume would hide the surfaces and tracts inside it.
    const renderVolume = view.drawImage3D.bind(view);
    view.drawImage3D = (...settings) => view.meshes.length === 0 && renderVolume(...settings);

    // On a slice, a surface is drawn as the line where the two meet.
    const renderMeshes = view.drawMesh3D.bind(view), crosscut = view.meshShaderNameToNumber('Crosscut');
    view.drawMesh3D = (...settings) => {
      const [, , , , , isSlice] = settings;
      view.meshes.forEach(mesh => { mesh.meshShaderIndex = isSlice && !mesh.offsetPt0 ? crosscut : 0; });
      renderMeshes(...settings);
    };
  }

  get volumes() {
    return this.layers.filter(layer => layer.isVolume);
  }

  load(layer) {
    return layer.load((this.volumes[0] ?? layer) === layer);
  }

  async add(layer) {
    await this.load(layer);
    this.layers.push(layer);
  }

  remove(layer) {
    this.layers = this.layers.filter(other => other !== layer);
    layer.discard(this.view.gl);
  }

  /** Makes the next refresh put the crosshair in the first surface, tracts or labels. */
  recentre() {
    this.#recentres = true;
  }

  /** Hands the layers and options to NiiVue at once, since it resamples every volume on each change. */
  async refresh() {
    const { view, options } = this;
    const inWorld = view.back && turned(this.#turn.toWorld, [...view.frac2mm(view.scene.crosshairPos)].slice(0, 3));
    this.#turn = this.volumes[0]?.data.turn ?? NoTurn;
    for (const layer of this.layers) {
      await layer.draw(view.gl, this.#turn.toDisplay);
    }
    const place = this.#recentres ? this.layers.map(layer => layer.centre).find(Boolean) : inWorld && turned(this.#turn.toDisplay, inWorld);
    this.#recentres = false;
    view.volumes = this.volumes.map(layer => layer.drawn);
    view.meshes = this.layers.filter(layer => !layer.isVolume).map(layer => layer.drawn);
    [view.back = null, ...view.overlays] = view.volumes;
    Object.assign(view.opts, { isNearestInterpolation: !options.smooth, atlasOutline: options.outlines ? OutlineOpacity : 0 });
    if (view.back) {
      const fraction = place ? view.mm2frac(place, 0, true) : null;
      view.scene.crosshairPos = fraction?.every(share => share > 0 && share < 1) ? fraction : [0.5, 0.5, 0.5];
    }
    this.#shareColourBars();
    this.#arrange();
    view.updateGLVolume();
    view.createOnLocationChange();
  }

  #arrange() {
    const { view, layout } = this, background = this.volumes[0];
    const thickness = this.layers.some(layer => layer.kind === 'Tracts') ? TractVoxels : SectionVoxels;
    Object.assign(view.opts, {
      sliceType: background ? SliceTypes[layout] ?? SLICE_TYPE.MULTIPLANAR : SLICE_TYPE.RENDER,
      multiplanarShowRender: layout === 'all' ? SHOW_RENDER.ALWAYS : SHOW_RENDER.NEVER,
      multiplanarLayout: layout === 'all' ? MULTIPLANAR_TYPE.GRID : MULTIPLANAR_TYPE.AUTO,
      meshThicknessOn2D: background ? thickness * Math.min(...background.data.spacing) : Infinity,
      // The cube would lie under the colour bar.
      isOrientCube: layout === 'all' || this.layers.every(layer => !layer.data.values || layer.colourMap === 'gray'),
      crosshairWidth: this.options.crosshair ? CrosshairPercent : 0,
    });
  }

  moveTo(mm) {
    this.view.scene.crosshairPos = this.view.mm2frac(turned(this.#turn.toDisplay, mm), 0, true);
    this.view.drawScene();
    this.view.createOnLocationChange();
  }

  /** Layers of one scale, such as the two hemispheres, need only one bar. */
  #shareColourBars() {
    const scales = new Set();
    for (const layer of this.layers.filter(each => each.data.values)) {
      (layer.isVolume ? layer.drawn : layer.drawn.layers[0]).colorbarVisible = layer.colourMap !== 'gray' && !scales.has(layer.scale);
      scales.add(layer.scale);
    }
  }
}
